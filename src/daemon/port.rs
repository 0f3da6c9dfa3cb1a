//! A serial port or a TCP connection, as one kind of stream.

use std::io;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite};
use tokio::net::TcpStream;
use tokio::time::{Instant, timeout_at};
use tokio_serial::{DataBits, FlowControl, Parity, SerialPortBuilder, SerialStream, StopBits};

use super::config::Source;
use crate::error::{Error, Result, listed, quoted};
use crate::live::turns::NO_REPLY;

pub trait Stream: AsyncRead + AsyncWrite + Unpin + Send + std::fmt::Debug {}

impl Stream for TcpStream {}
impl Stream for SerialStream {}
impl Stream for tokio::io::DuplexStream {}

pub enum Port {
    Tcp(String),
    Serial(SerialPortBuilder),
}

pub async fn by<T>(deadline: Instant, work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout_at(deadline, work).await.unwrap_or_else(|_| Err(io::Error::new(io::ErrorKind::TimedOut, NO_REPLY)))
}

/// `None` if nothing has come by the deadline. What is there already is read even after it.
pub async fn read_some<'a>(
    stream: &mut dyn Stream,
    buffer: &'a mut [u8],
    deadline: Instant,
) -> io::Result<Option<&'a [u8]>> {
    match timeout_at(deadline, stream.read(buffer)).await.ok().transpose()? {
        Some(0) => Err(io::Error::other("closed the connection")),
        count => Ok(count.map(|count| &buffer[..count])),
    }
}

/// The first option is the default.
fn setting<T: Copy>(name: &str, given: Option<impl ToString>, options: &[(&str, T)]) -> Result<T> {
    let given = given.map_or(options[0].0.to_owned(), |given| given.to_string());
    options.iter().find(|(own, _)| *own == given).map(|(_, value)| *value).ok_or_else(|| {
        Error::new(format!(
            "{name} must be one of {}, but found {}",
            listed(options.iter().map(|(own, _)| own)),
            quoted(&given)
        ))
    })
}

impl Port {
    pub fn of(source: &Source) -> Result<Self> {
        let path = match (&source.tcp, &source.serial) {
            (Some(address), None) if address.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok()) => {
                return Ok(Self::Tcp(address.clone()));
            }
            (Some(address), None) => {
                return Err(Error::new(format!("tcp needs host:port, but found {}", quoted(address))));
            }
            (None, Some(path)) => path,
            _ => return Err(Error::new("needs either tcp or serial")),
        };
        let parities = [("none", Parity::None), ("even", Parity::Even), ("odd", Parity::Odd)];
        let controls =
            [("none", FlowControl::None), ("hardware", FlowControl::Hardware), ("software", FlowControl::Software)];
        let builder = tokio_serial::new(path, source.baud.unwrap_or(9600))
            .data_bits(setting("data_bits", source.data_bits, &[("8", DataBits::Eight), ("7", DataBits::Seven)])?)
            .stop_bits(setting("stop_bits", source.stop_bits, &[("1", StopBits::One), ("2", StopBits::Two)])?)
            .parity(setting("parity", source.parity.as_ref(), &parities)?)
            .flow_control(setting("flow_control", source.flow_control.as_ref(), &controls)?);
        Ok(Self::Serial(builder))
    }

    pub async fn open(&self) -> io::Result<Box<dyn Stream>> {
        Ok(match self {
            Self::Tcp(address) => {
                let stream = TcpStream::connect(address).await?;
                stream.set_nodelay(true)?;
                Box::new(stream)
            }
            Self::Serial(builder) => Box::new(SerialStream::open(builder)?),
        })
    }
}
