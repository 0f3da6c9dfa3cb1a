//! Each instrument's loop: connect, read until it fails, say so, and try again.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::{Instant, MissedTickBehavior, interval, sleep, timeout_at};

use super::config::{self, Kind};
use super::hub::{Hub, Outlet, log};
use super::modbus::Registers;
use super::port::{Port, Stream};
use crate::error::{Error, Result, quoted};
use crate::live::ak::Analyzer;
use crate::live::clock::SenderClock;
use crate::live::lines::Lines;
use crate::live::message::{Hello, LONGEST_PERIOD, Message, Sample};
use crate::live::polling::{Instrument, NO_REPLY, Poller, Step};
use crate::live::query::{Query, Settings};

const RETRY: Duration = Duration::from_secs(1);
const LATE: &str = "its readings come late, or its clock is slow";
/// In seconds. A reading that has waited longer is not passed on.
const OLDEST: f64 = 2.0;
/// In seconds. A page takes a time that is a second before the last one for a restart.
const FURTHEST_BACK: f64 = 0.5;

/// In seconds. Registers that have been read for this long go out without waiting for the rest.
const LONGEST_ROUND: f64 = 0.5;
/// In seconds. A connection that has been late for this long is made anew, which drops its backlog.
const LONGEST_LATE: f64 = 60.0;

enum Protocol {
    Lines(Lines),
    Polled(Poller),
    Modbus(Registers),
}

pub struct Source {
    port: Port,
    protocol: Protocol,
    session: Session,
}

/// What the protocols share.
struct Session {
    outlet: Outlet,
    period: Duration,
    timeout: Duration,
    bad_messages: u64,
    /// A serial port leads to the same instrument after a silence, and that will not say hello again.
    is_serial: bool,
    is_greeted: bool,
    has_timed_out: bool,
}

fn seconds(name: &str, given: f64) -> Result<Duration> {
    match (0.005..=LONGEST_PERIOD).contains(&given) {
        true => Ok(Duration::from_secs_f64(given)),
        false => Err(Error::new(format!("{name} must be from 0.005 to {LONGEST_PERIOD} seconds, but found {given}"))),
    }
}

fn protocol(source: &config::Source, period: Duration, timeout: Duration) -> Result<Protocol> {
    let settings: [(&[Kind], &str, bool); 5] = [
        (&[Kind::Lines], "header", source.header.is_some()),
        (&[Kind::Ak, Kind::Query], "fields", !source.fields.is_empty()),
        (&[Kind::Ak], "command and channel", source.command.is_some() || source.channel.is_some()),
        (
            &[Kind::Query],
            "preset, request and terminator",
            source.preset.is_some() || source.request.is_some() || source.terminator.is_some(),
        ),
        (
            &[Kind::Modbus],
            "register, unit_id and framing",
            !source.registers.is_empty() || source.unit_id.is_some() || source.framing.is_some(),
        ),
    ];
    if let Some((_, names, _)) = settings.iter().find(|(kinds, _, is_given)| *is_given && !kinds.contains(&source.kind))
    {
        return Err(Error::new(format!(
            "has a setting of another kind of source ({names}); kind is lines, ak, query or modbus"
        )));
    }
    let fields: Vec<&str> = source.fields.iter().map(String::as_str).collect();
    let polled = |instrument| Protocol::Polled(Poller::new(instrument, period.as_secs_f64(), timeout.as_secs_f64()));
    let [header, preset, request, terminator] = [&source.header, &source.preset, &source.request, &source.terminator]
        .map(|own| own.as_deref().unwrap_or_default());
    Ok(match source.kind {
        Kind::Lines => Protocol::Lines(Lines::new(header)?),
        Kind::Ak => polled(Instrument::Ak(Analyzer::new(
            source.command.as_deref().unwrap_or("AKON"),
            source.channel.unwrap_or(0),
            &fields,
        )?)),
        Kind::Query => {
            polled(Instrument::Query(Query::new(&Settings { preset, request, terminator, fields: &fields })?))
        }
        Kind::Modbus => Protocol::Modbus(Registers::new(source)?),
    })
}

impl Source {
    pub fn new(source: &config::Source, hub: &Arc<Hub>) -> Result<Self> {
        let name = source.name.as_ref().or(source.tcp.as_ref()).or(source.serial.as_ref()).map_or("", String::as_str);
        let build = || {
            let period = seconds("period", source.period.unwrap_or(0.5))?;
            let usual =
                if source.kind == Kind::Lines { (2.5 * period.as_secs_f64()).clamp(5.0, LONGEST_PERIOD) } else { 2.0 };
            let timeout = seconds("timeout", source.timeout.unwrap_or(usual))?;
            let (port, protocol) = (Port::of(source)?, protocol(source, period, timeout)?);
            let hello = match &protocol {
                Protocol::Lines(lines) => Hello::of_polled(lines.channels(), period.as_secs_f64()),
                Protocol::Polled(poller) => poller.hello(),
                Protocol::Modbus(registers) => Hello::of_polled(registers.channels(), period.as_secs_f64()),
            };
            let outlet = Outlet::new(hub, name, &source.prefix, hello)?;
            Ok(Self {
                port,
                protocol,
                session: Session {
                    outlet,
                    period,
                    timeout,
                    bad_messages: 0,
                    is_serial: source.serial.is_some(),
                    is_greeted: false,
                    has_timed_out: false,
                },
            })
        };
        build().map_err(|error: Error| error.within(&format!("source {}", quoted(name))))
    }

    pub fn name(&self) -> &str {
        self.session.outlet.name()
    }

    pub fn timeout(&self) -> Duration {
        self.session.timeout
    }

    pub async fn run(mut self) {
        loop {
            let Err(cause) = self.read().await;
            self.session.has_timed_out |= cause.kind() == io::ErrorKind::TimedOut;
            self.session.outlet.fail(cause.to_string());
            sleep(RETRY).await;
        }
    }

    async fn read(&mut self) -> io::Result<Infallible> {
        let session = &mut self.session;
        let stream = by(session.deadline(), self.port.open()).await?;
        match &mut self.protocol {
            Protocol::Lines(lines) => session.listen(stream, lines).await,
            Protocol::Polled(poller) => session.poll(stream, poller).await,
            Protocol::Modbus(registers) => session.poll_registers(stream, registers).await,
        }
    }
}

async fn by<T>(deadline: Instant, work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout_at(deadline, work).await.unwrap_or_else(|_| Err(io::Error::new(io::ErrorKind::TimedOut, NO_REPLY)))
}

async fn read_some<'a>(stream: &mut dyn Stream, buffer: &'a mut [u8], deadline: Instant) -> io::Result<&'a [u8]> {
    // A stream that always has bytes ready would never meet a timeout.
    let read =
        async { if Instant::now() < deadline { stream.read(buffer).await } else { std::future::pending().await } };
    match by(deadline, read).await? {
        0 => Err(io::Error::other("closed the connection")),
        count => Ok(&buffer[..count]),
    }
}

/// Drops all that comes for so long. True if anything did.
async fn hear_out(stream: &mut dyn Stream, length: Duration) -> io::Result<bool> {
    let (mut buffer, deadline, mut has_heard) = ([0; 256], Instant::now() + length, false);
    loop {
        match timeout_at(deadline, stream.read(&mut buffer)).await {
            Ok(Ok(0)) => return Err(io::Error::other("closed the connection")),
            Ok(read) => has_heard = read? > 0,
            Err(_) => return Ok(has_heard),
        }
        if Instant::now() > deadline {
            return Ok(true);
        }
    }
}

enum Line {
    Tcp(tokio_modbus::client::Context),
    Rtu(Box<dyn Stream>),
}

impl Session {
    fn deadline(&self) -> Instant {
        Instant::now() + self.timeout
    }

    fn polls(&self) -> tokio::time::Interval {
        let mut polls = interval(self.period);
        polls.set_missed_tick_behavior(MissedTickBehavior::Delay);
        polls
    }

    /// Logged ever more seldom, lest a noisy line fill a disk.
    fn skip(&mut self, error: &Error) {
        self.bad_messages += 1;
        if self.bad_messages.is_power_of_two() {
            log(&format!("{}: bad message {} skipped: {error}", self.outlet.name(), self.bad_messages));
        }
    }

    async fn listen(&mut self, mut stream: Box<dyn Stream>, lines: &mut Lines) -> io::Result<Infallible> {
        let (mut buffer, mut deadline, mut clock) = ([0; 8192], self.deadline(), SenderClock::default());
        let mut in_time = self.outlet.hub.now();
        self.is_greeted &= self.is_serial;
        lines.restart();
        loop {
            let bytes = match read_some(&mut *stream, &mut buffer, deadline).await {
                // Opening the port anew would lose the line that ends the silence.
                Err(cause) if self.is_serial && cause.kind() == io::ErrorKind::TimedOut => {
                    self.outlet.fail(cause.to_string());
                    deadline = self.deadline();
                    continue;
                }
                other => other?,
            };
            let now = self.outlet.hub.now();
            for message in lines.push(bytes, now) {
                match message {
                    Ok(Message::Hello(hello)) => {
                        let mut periods = Hello::of_polled(hello.channels.clone(), self.period.as_secs_f64()).periods;
                        periods.extend(hello.periods);
                        self.outlet.declare(Hello { periods, ..hello }).map_err(io::Error::other)?;
                        self.is_greeted = true;
                    }
                    Ok(Message::Sample(sample)) if self.is_greeted => {
                        clock.hear(sample.time, now);
                        match clock.age(sample.time, now) {
                            age if age <= OLDEST => {
                                in_time = now;
                                self.outlet.send(Sample {
                                    time: ((now - age.min(FURTHEST_BACK)) * 1e6).round() / 1e6,
                                    ..sample
                                });
                            }
                            _ if !self.is_serial && now - in_time > LONGEST_LATE => return Err(io::Error::other(LATE)),
                            _ => self.outlet.fail(LATE.to_owned()),
                        }
                        deadline = self.deadline();
                    }
                    Ok(Message::Sample(_)) => {
                        self.skip(&Error::new("a sample came before the hello that gives its units"))
                    }
                    Err(error) => self.skip(&error),
                }
            }
            // A burst must not outrun the clients that are waiting for their turn.
            tokio::task::yield_now().await;
        }
    }

    async fn poll(&mut self, mut stream: Box<dyn Stream>, poller: &mut Poller) -> io::Result<Infallible> {
        let (mut buffer, hub) = ([0; 1024], self.outlet.hub.clone());
        poller.restart(hub.now());
        loop {
            let until = match poller.step(hub.now()) {
                Step::Listen(until) => until,
                Step::Send(request) => {
                    by(self.deadline(), stream.write_all(&request)).await?;
                    continue;
                }
                Step::Fail(why) => return Err(io::Error::other(why)),
            };
            let wait = Duration::from_secs_f64((until - hub.now()).max(0.001));
            match read_some(&mut *stream, &mut buffer, Instant::now() + wait).await {
                Ok(bytes) => {
                    for reply in poller.push(bytes, hub.now()) {
                        match reply {
                            Ok(sample) => self.outlet.send(sample),
                            Err(error) => self.skip(&error),
                        }
                    }
                }
                Err(cause) if cause.kind() == io::ErrorKind::TimedOut => {}
                Err(cause) => return Err(cause),
            }
        }
    }

    async fn poll_registers(
        &mut self,
        mut stream: Box<dyn Stream>,
        registers: &mut Registers,
    ) -> io::Result<Infallible> {
        if self.has_timed_out && registers.has_unmarked_replies() {
            // The reply that was missed may still come, so one request is spent on it, and the line is left to clear.
            hear_out(&mut *stream, Duration::from_millis(100)).await?;
            by(self.deadline(), registers.read_alone(0, &mut *stream, &mut Sample::default())).await?;
            hear_out(&mut *stream, self.timeout).await?;
        }
        self.has_timed_out = false;
        let mut line = match registers.has_unmarked_replies() {
            true => Line::Rtu(stream),
            false => Line::Tcp(registers.attach(stream)),
        };
        let (mut polls, hub) = (self.polls(), self.outlet.hub.clone());
        loop {
            polls.tick().await;
            let (mut request, mut sample, mut began) = (0, Sample::default(), hub.now());
            while request < registers.requests() {
                let is_read = match &mut line {
                    Line::Tcp(device) => by(self.deadline(), registers.read(request, device, &mut sample)).await?,
                    Line::Rtu(stream) => {
                        if hear_out(&mut **stream, registers.gap).await? {
                            return Err(io::Error::new(io::ErrorKind::TimedOut, "sent a reply that was not asked for"));
                        }
                        by(self.deadline(), registers.read_alone(request, &mut **stream, &mut sample)).await?
                    }
                };
                request += usize::from(is_read);
                if !sample.values.is_empty() && (request == registers.requests() || hub.now() - began > LONGEST_ROUND) {
                    began = hub.now();
                    self.outlet.send(Sample { time: began, ..std::mem::take(&mut sample) });
                }
            }
        }
    }
}
