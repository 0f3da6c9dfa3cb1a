//! Each instrument's loop: connect, read until it fails, say so, and try again.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::time::{Instant, sleep};

use super::config::{self, Kind};
use super::hub::{Hub, Outlet, log};
use super::modbus::Registers;
use super::port::{Port, Stream, by, read_some};
use crate::error::{Error, Result, quoted};
use crate::live::ak::Analyzer;
use crate::live::clock::SenderClock;
use crate::live::lines::Lines;
use crate::live::message::{Hello, LONGEST_PERIOD, Message, Sample};
use crate::live::polling::{Instrument, Poller};
use crate::live::query::{Query, Settings};
use crate::live::turns::{NO_REPLY, Step};

const RETRY: Duration = Duration::from_secs(1);
const LATE: &str = "its readings come late, or its clock is slow";
/// In seconds. A reading that has waited longer is not passed on.
const OLDEST: f64 = 2.0;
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
        Kind::Modbus => Protocol::Modbus(Registers::new(source, period, timeout)?),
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
            Protocol::Modbus(registers) => registers.poll(stream, &mut session.outlet).await,
        }
    }
}

impl Session {
    fn deadline(&self) -> Instant {
        Instant::now() + self.timeout
    }

    /// Logged ever more seldom, lest a noisy line fill a disk.
    fn skip(&mut self, error: &Error) {
        self.bad_messages += 1;
        if self.bad_messages.is_power_of_two() {
            log(&format!("{}: bad message {} skipped: {error}", self.outlet.name(), self.bad_messages));
        }
    }

    async fn listen(&mut self, mut stream: Box<dyn Stream>, lines: &mut Lines) -> io::Result<Infallible> {
        let (mut buffer, mut deadline, hub) = ([0; 8192], self.deadline(), self.outlet.hub.clone());
        let (mut clock, mut in_time) = (SenderClock::new(self.is_serial), hub.now());
        self.is_greeted &= self.is_serial;
        lines.restart();
        loop {
            let until = lines.due().map_or(deadline, |due| hub.instant(due));
            let bytes = read_some(&mut *stream, &mut buffer, until).await?;
            let now = hub.now();
            for message in match bytes {
                Some(bytes) => lines.push(bytes, now),
                None => lines.release(now),
            } {
                match message {
                    Ok(Message::Hello(hello)) => {
                        let mut periods = Hello::of_polled(hello.channels.clone(), self.period.as_secs_f64()).periods;
                        periods.extend(hello.periods);
                        self.outlet.declare(Hello { periods, ..hello }).map_err(io::Error::other)?;
                        self.is_greeted = true;
                    }
                    Ok(Message::Sample(sample)) if self.is_greeted => {
                        clock.hear(sample.time + sample.waited, now);
                        match clock.age(sample.time, now) {
                            waited if waited <= OLDEST => {
                                in_time = now;
                                self.outlet.send(Sample { time: now - waited, waited, ..sample });
                            }
                            _ if !self.is_serial && now - in_time > LONGEST_LATE => return Err(io::Error::other(LATE)),
                            waited => self.outlet.send_nulls(now - waited, waited, LATE.to_owned()),
                        }
                        deadline = self.deadline();
                    }
                    Ok(Message::Sample(_)) => {
                        self.skip(&Error::new("a sample came before the hello that gives its units"))
                    }
                    Err(error) => self.skip(&error),
                }
            }
            if Instant::now() >= deadline && lines.due().is_none() {
                // Opening a serial port anew would lose the line that ends the silence.
                if !self.is_serial {
                    return Err(io::Error::other(NO_REPLY));
                }
                self.outlet.fail(NO_REPLY.to_owned());
                deadline = self.deadline();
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
            let Some(bytes) = read_some(&mut *stream, &mut buffer, hub.instant(until)).await? else { continue };
            for reply in poller.push(bytes, hub.now()) {
                match reply {
                    Ok(sample) => self.outlet.send(sample),
                    Err(error) => self.skip(&error),
                }
            }
        }
    }
}
