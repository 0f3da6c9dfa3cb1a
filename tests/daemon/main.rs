//! The real daemon, against simulated instruments on pseudo-terminals and on loopback.
#![cfg(unix)]

mod clients;
mod harness;
mod modbus;
mod sources;
