//! The daemon's TOML file.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub cell: Option<String>,
    /// Labels the values as simulated on every page and in every record.
    pub simulated: bool,
    pub listen: Option<String>,
    pub token: Option<String>,
    /// Names that this machine is reached by.
    pub hosts: Vec<String>,
    /// Other sites whose pages may connect.
    pub origins: Vec<String>,
    pub site: Option<PathBuf>,
    pub tls: Option<Tls>,
    pub output: Option<Source>,
    #[serde(rename = "source")]
    pub sources: Vec<Source>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tls {
    pub certificate: PathBuf,
    pub key: PathBuf,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    #[default]
    Lines,
    Ak,
    Query,
    Modbus,
}

/// The serial output has the same settings of a port.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    pub name: Option<String>,
    pub kind: Kind,
    /// Put before the name of each of its channels.
    pub prefix: String,
    pub tcp: Option<String>,
    pub serial: Option<String>,
    pub baud: Option<u32>,
    pub data_bits: Option<u8>,
    pub stop_bits: Option<u8>,
    pub parity: Option<String>,
    pub flow_control: Option<String>,
    /// Seconds between two polls.
    pub period: Option<f64>,
    /// Seconds of silence after which it has failed.
    pub timeout: Option<f64>,
    pub header: Option<String>,
    pub command: Option<String>,
    pub channel: Option<u16>,
    pub fields: Vec<String>,
    pub preset: Option<String>,
    pub request: Option<String>,
    pub terminator: Option<String>,
    pub framing: Option<Framing>,
    pub unit_id: Option<u8>,
    #[serde(rename = "register")]
    pub registers: Vec<Register>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Register {
    pub name: String,
    pub unit: String,
    /// As on the wire, from 0.
    pub address: u16,
    #[serde(default)]
    pub table: RegisterTable,
    #[serde(rename = "type")]
    pub number: Number,
    pub word_order: Option<Order>,
    /// Within each word. Modbus puts the high one first.
    pub byte_order: Option<Order>,
    /// Raw values by which the device says that it has no reading.
    #[serde(default)]
    pub no_value: Vec<f64>,
    pub scale: Option<f64>,
    #[serde(default)]
    pub offset: f64,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Framing {
    Tcp,
    Rtu,
}

#[derive(Clone, Copy, Default, Deserialize, Eq, Ord, PartialEq, PartialOrd)]
#[serde(rename_all = "lowercase")]
pub enum RegisterTable {
    #[default]
    Holding,
    Input,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Number {
    U16,
    I16,
    U32,
    I32,
    F32,
    F64,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    HighFirst,
    LowFirst,
}

impl Config {
    /// Paths in the file start from its own folder.
    pub fn read(path: &Path) -> Result<Self> {
        let unreadable = |cause: &str| Error::new(format!("cannot read {}: {cause}", path.display()));
        let text = std::fs::read_to_string(path).map_err(|cause| unreadable(&cause.to_string()))?;
        // The parser's own message quotes the line, which may hold the token.
        let mut config: Self = toml::from_str(&text).map_err(|cause| {
            let line =
                cause.span().and_then(|span| text.get(..span.start)).map_or(0, |before| before.matches('\n').count());
            unreadable(&format!("line {}: {}", line + 1, cause.message()))
        })?;
        let folder = path.parent().unwrap_or(path);
        let of_tls = config.tls.iter_mut().flat_map(|tls| [&mut tls.certificate, &mut tls.key]);
        config.site.iter_mut().chain(of_tls).for_each(|own| *own = folder.join(&*own));
        Ok(config)
    }
}
