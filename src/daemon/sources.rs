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
use crate::live::message::{Message, Sample};

const RETRY: Duration = Duration::from_secs(1);
/// In seconds. A reading that has waited longer is not passed on.
const OLDEST: f64 = 2.0;
/// In seconds. A page takes a time that is a second before the last one for a restart.
const FURTHEST_BACK: f64 = 0.5;

enum Protocol {
    Lines(Lines),
    Ak(Analyzer),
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
    match (0.005..=3600.0).contains(&given) {
        true => Ok(Duration::from_secs_f64(given)),
        false => Err(Error::new(format!("{name} must be from 0.005 to 3600 seconds, but found {given}"))),
    }
}

fn protocol(source: &config::Source) -> Result<Protocol> {
    let settings = [
        (Kind::Lines, "header", source.header.is_some()),
        (
            Kind::Ak,
            "fields, command and channel",
            !source.fields.is_empty() || source.command.is_some() || source.channel.is_some(),
        ),
        (Kind::Modbus, "register and unit_id", !source.registers.is_empty() || source.unit_id.is_some()),
    ];
    if let Some((_, names, _)) = settings.iter().find(|(kind, _, is_given)| *is_given && *kind != source.kind) {
        return Err(Error::new(format!(
            "has a setting of another kind of source ({names}); kind is lines, ak or modbus"
        )));
    }
    Ok(match source.kind {
        Kind::Lines => Protocol::Lines(Lines::new(source.header.as_deref().unwrap_or_default())?),
        Kind::Ak => {
            let fields: Vec<&str> = source.fields.iter().map(String::as_str).collect();
            Protocol::Ak(Analyzer::new(
                source.command.as_deref().unwrap_or("AKON"),
                source.channel.unwrap_or(0),
                &fields,
            )?)
        }
        Kind::Modbus if source.serial.is_some() => return Err(Error::new("Modbus is read over tcp only")),
        Kind::Modbus => Protocol::Modbus(Registers::new(source.unit_id.unwrap_or(1), &source.registers)?),
    })
}

impl Source {
    pub fn new(source: &config::Source, hub: &Arc<Hub>) -> Result<Self> {
        let name = source.name.as_ref().or(source.tcp.as_ref()).or(source.serial.as_ref()).map_or("", String::as_str);
        let build = || {
            let (port, protocol) = (Port::of(source)?, protocol(source)?);
            let channels = match &protocol {
                Protocol::Lines(lines) => lines.channels(),
                Protocol::Ak(analyzer) => analyzer.channels(),
                Protocol::Modbus(registers) => registers.channels(),
            };
            let period = seconds("period", source.period.unwrap_or(0.5))?;
            let timeout =
                seconds("timeout", source.timeout.unwrap_or(if source.kind == Kind::Lines { 5.0 } else { 2.0 }))?;
            let outlet = Outlet::new(hub, name, &source.prefix, channels)?;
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
            Protocol::Ak(analyzer) => session.poll_analyzer(stream, analyzer).await,
            Protocol::Modbus(registers) => session.poll_registers(stream, registers).await,
        }
    }
}

async fn by<T>(deadline: Instant, work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout_at(deadline, work)
        .await
        .unwrap_or_else(|_| Err(io::Error::new(io::ErrorKind::TimedOut, "sent no reading within its timeout")))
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
                        self.outlet.declare(hello.channels, hello.is_simulated).map_err(io::Error::other)?;
                        self.is_greeted = true;
                    }
                    Ok(Message::Sample(sample)) if self.is_greeted => {
                        clock.hear(sample.time, now);
                        match clock.age(sample.time, now) {
                            age if age > OLDEST => {
                                self.outlet.fail("its readings come late, or its clock stands still".to_owned())
                            }
                            age => self
                                .outlet
                                .send(Sample { time: ((now - age.min(FURTHEST_BACK)) * 1e6).round() / 1e6, ..sample }),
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

    async fn poll_analyzer(&mut self, mut stream: Box<dyn Stream>, analyzer: &mut Analyzer) -> io::Result<Infallible> {
        let (mut buffer, mut polls) = ([0; 1024], self.polls());
        analyzer.restart();
        loop {
            polls.tick().await;
            let (deadline, mut is_answered) = (self.deadline(), false);
            by(deadline, stream.write_all(&analyzer.request())).await?;
            while !is_answered {
                let bytes = read_some(&mut *stream, &mut buffer, deadline).await?;
                for reply in analyzer.push(bytes, self.outlet.hub.now()) {
                    is_answered |= reply.is_ok();
                    match reply {
                        Ok(sample) => self.outlet.send(sample),
                        Err(error) => self.skip(&error),
                    }
                }
            }
        }
    }

    async fn poll_registers(&mut self, stream: Box<dyn Stream>, registers: &Registers) -> io::Result<Infallible> {
        let (mut device, mut polls) = (registers.attach(stream), self.polls());
        loop {
            polls.tick().await;
            let sample = by(self.deadline(), registers.read(&mut device)).await?;
            self.outlet.send(Sample { time: self.outlet.hub.now(), ..sample });
        }
    }
}
