//! Modbus registers as channels. Only functions 3 and 4, which read, are ever sent.

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use tokio::time::{Instant, MissedTickBehavior, interval};
use tokio_modbus::Slave;
use tokio_modbus::client::{Context, Reader, rtu, tcp};

use super::config::{Framing, Number, Order, Register, RegisterTable, Source};
use super::hub::{Hub, Outlet};
use super::port::{Stream, by, read_some};
use crate::error::{Error, Result, quoted};
use crate::live::message::{Channel, Sample};
use crate::live::turns::{Step, Turns};

/// What one request may ask for.
const MOST_WORDS: u32 = 125;
/// In seconds. Registers that have been read for this long go out without waiting for the rest.
const LONGEST_ROUND: f64 = 0.5;

enum Line {
    Tcp(Context),
    /// An RTU reply, unlike one of Modbus TCP, does not say which request it answers.
    Rtu {
        stream: Box<dyn Stream>,
        /// Whether the last reply was believed.
        is_in_step: bool,
    },
}

pub struct Registers {
    unit_id: u8,
    framing: Framing,
    /// What RTU wants between two frames: 3.5 characters of 11 bits.
    gap: Duration,
    period: Duration,
    timeout: Duration,
    turns: Turns,
    channels: Vec<Channel>,
    /// Neighbours, each run read in one request.
    runs: Vec<Vec<Register>>,
}

impl Number {
    fn words(self) -> u16 {
        match self {
            Self::U16 | Self::I16 => 1,
            Self::U32 | Self::I32 | Self::F32 => 2,
            Self::F64 => 4,
        }
    }
}

impl Register {
    fn end(&self) -> u32 {
        u32::from(self.address) + u32::from(self.number.words())
    }

    fn value(&self, words: &[u16]) -> Option<f64> {
        let mut words = words.to_vec();
        if self.word_order == Some(Order::LowFirst) {
            words.reverse();
        }
        if self.byte_order == Some(Order::LowFirst) {
            words.iter_mut().for_each(|word| *word = word.swap_bytes());
        }
        let bits = words.iter().fold(0_u64, |bits, word| (bits << 16) | u64::from(*word));
        let raw = match self.number {
            Number::U16 | Number::U32 => bits as f64,
            Number::I16 => f64::from(bits as i16),
            Number::I32 => f64::from(bits as i32),
            // By its shortest decimal, so that 98.21 does not become 98.20999908.
            Number::F32 => f32::from_bits(bits as u32).to_string().parse().ok()?,
            Number::F64 => f64::from_bits(bits),
        };
        let value = raw * self.scale.unwrap_or(1.0) + self.offset;
        // A manual gives such a code either as its bits, 0x8000, or as its number, -32768.
        let is_code = self.no_value.iter().any(|code| *code == raw || *code == bits as f64);
        (value.is_finite() && !is_code).then_some(value)
    }
}

/// A gap is never bridged: a device may refuse an address that it does not have, or clear what is read there.
fn runs(mut registers: Vec<Register>) -> Vec<Vec<Register>> {
    registers.sort_by_key(|register| (register.address, register.table));
    let mut runs: Vec<Vec<Register>> = Vec::new();
    for register in registers {
        let follows = |run: &&mut Vec<Register>| {
            run.iter().any(|own| own.end() >= u32::from(register.address))
                && register.end() - u32::from(run[0].address) <= MOST_WORDS
        };
        match runs.iter_mut().rfind(|run| run[0].table == register.table).filter(follows) {
            Some(run) => run.push(register),
            None => runs.push(vec![register]),
        }
    }
    runs
}

impl Registers {
    pub fn new(source: &Source, period: Duration, timeout: Duration) -> Result<Self> {
        let registers = &source.registers;
        for register in registers {
            let (words, refuse) = (register.number.words(), |why: &str| {
                Err(Error::new(format!("register {} {why}", quoted(&register.name))))
            });
            // Modbus leaves the order to the maker, and the wrong one can still give a likely number.
            if words > 1 && register.word_order.is_none() {
                return refuse("needs word_order: high-first or low-first");
            } else if register.address.checked_add(words - 1).is_none() {
                return refuse("runs past address 65535");
            } else if !(register.scale.unwrap_or(1.0).is_normal() && register.offset.is_finite()) {
                return refuse("needs a scale other than zero, and a finite offset");
            }
        }
        if registers.is_empty() {
            return Err(Error::new("needs at least one [[source.register]]"));
        }
        let framing = source.framing.unwrap_or(if source.serial.is_some() { Framing::Rtu } else { Framing::Tcp });
        let gap = if framing == Framing::Rtu {
            (38.5 / f64::from(source.baud.unwrap_or(9600).max(50))).max(0.002)
        } else {
            0.0
        };
        let channels = registers.iter().map(|own| Channel { name: own.name.clone(), unit: own.unit.clone() }).collect();
        Ok(Self {
            unit_id: source.unit_id.unwrap_or(1),
            framing,
            gap: Duration::from_secs_f64(gap),
            period,
            timeout,
            turns: Turns::new(0.0, timeout.as_secs_f64()),
            channels,
            runs: runs(registers.clone()),
        })
    }

    pub fn channels(&self) -> Vec<Channel> {
        self.channels.clone()
    }

    /// Reads every register each period, until the line fails.
    pub async fn poll(&mut self, stream: Box<dyn Stream>, outlet: &mut Outlet) -> io::Result<Infallible> {
        let mut line = match self.framing {
            Framing::Tcp => Line::Tcp(self.attach(stream)),
            Framing::Rtu => Line::Rtu { stream, is_in_step: false },
        };
        let (mut polls, hub) = (interval(self.period), outlet.hub.clone());
        polls.set_missed_tick_behavior(MissedTickBehavior::Delay);
        self.turns.restart(hub.now());
        loop {
            polls.tick().await;
            let (mut request, mut sample, mut began) = (0, Sample::default(), hub.now());
            while request < self.runs.len() {
                let read = match &mut line {
                    Line::Tcp(device) => {
                        by(Instant::now() + self.timeout, self.read(request, device, hub.now())).await?
                    }
                    Line::Rtu { stream, is_in_step } => {
                        self.read_in_turn(request, &mut **stream, is_in_step, &hub).await?
                    }
                };
                let now = hub.now();
                if let Some(read) = read {
                    // A sample is as old as its first request.
                    sample.time = if sample.values.is_empty() { read.time } else { sample.time };
                    sample.values.extend(read.values);
                    sample.problem = read.problem.or(sample.problem);
                    request += 1;
                }
                if !sample.values.is_empty() && (request == self.runs.len() || now - began > LONGEST_ROUND) {
                    began = now;
                    outlet.send(Sample { waited: now - sample.time, ..std::mem::take(&mut sample) });
                }
            }
        }
    }

    fn attach(&self, stream: Box<dyn Stream>) -> Context {
        match self.framing {
            Framing::Tcp => tcp::attach_slave(stream, Slave(self.unit_id)),
            Framing::Rtu => rtu::attach_slave(stream, Slave(self.unit_id)),
        }
    }

    /// As [`Self::read`], once the line is clear. A reply that may be another request's is `None` too.
    async fn read_in_turn(
        &mut self,
        request: usize,
        stream: &mut dyn Stream,
        is_in_step: &mut bool,
        hub: &Hub,
    ) -> io::Result<Option<Sample>> {
        let mut until = Instant::now() + self.gap;
        loop {
            if read_some(stream, &mut [0; 256], until).await?.is_some() && !self.turns.hear(hub.now()) && *is_in_step {
                self.turns.miss(hub.now());
                return Err(io::Error::other("sent a reply that was not asked for"));
            }
            match self.turns.step(hub.now(), || ()) {
                Step::Send(()) => break,
                Step::Listen(time) => until = hub.instant(time),
                Step::Fail(why) => return Err(io::Error::other(why)),
            }
        }
        let read = by(Instant::now() + self.timeout, self.read_alone(request, stream, hub.now())).await;
        let read = read.inspect_err(|_| self.turns.miss(hub.now()))?;
        *is_in_step = self.turns.accept(hub.now()).is_some();
        Ok(read.filter(|_| *is_in_step))
    }

    /// As [`Self::read`], with a client that ends with the request, so that no byte of this reply is left for the next.
    async fn read_alone(&mut self, request: usize, stream: &mut dyn Stream, now: f64) -> io::Result<Option<Sample>> {
        let (ours, mut theirs) = tokio::io::duplex(1024);
        let mut device = self.attach(Box::new(ours));
        tokio::select! {
            read = self.read(request, &mut device, now) => read,
            copied = tokio::io::copy_bidirectional(&mut theirs, stream) => Err(copied.err().unwrap_or_else(|| io::Error::other("closed the connection"))),
        }
    }

    /// One request's readings. `None` where it is to be asked again: a run that the device refuses
    /// is read register by register from then on, so that only the one at fault has no reading.
    async fn read(&mut self, request: usize, device: &mut Context, now: f64) -> io::Result<Option<Sample>> {
        let (run, mut sample) = (&self.runs[request], Sample { time: now, ..Sample::default() });
        let (address, end) = (run[0].address, run.iter().map(Register::end).max().unwrap_or_default());
        let count = (end - u32::from(address)) as u16;
        let reply = match run[0].table {
            RegisterTable::Holding => device.read_holding_registers(address, count).await,
            RegisterTable::Input => device.read_input_registers(address, count).await,
        };
        let words = match reply.map_err(io::Error::other)? {
            Ok(words) if words.len() == usize::from(count) => words,
            Ok(words) => return Err(io::Error::other(format!("answered with {} words, not {count}", words.len()))),
            Err(_) if run.len() > 1 => {
                let singles: Vec<_> = run.iter().map(|own| vec![own.clone()]).collect();
                self.runs.splice(request..=request, singles);
                return Ok(None);
            }
            Err(exception) => {
                sample.problem = Some(format!("register {address} is refused: {exception}"));
                Vec::new()
            }
        };
        for register in run {
            let own =
                words.get(usize::from(register.address - address)..(register.end() - u32::from(address)) as usize);
            sample.values.push((register.name.clone(), own.and_then(|own| register.value(own))));
        }
        Ok(Some(sample))
    }
}
