//! Modbus devices that are slow or at fault. `tests/peers/modbus.py` has an independent one.

use std::io::{Read, Write};
use std::time::Duration;

use serde_json::json;
use serialport::TTYPort;

use crate::harness::{Daemon, accept, instrument, terminal};

fn register(name: &str, address: u8) -> String {
    format!("[[source.register]]\nname = \"{name}\"\nunit = \"K\"\ntype = \"u16\"\naddress = {address}\n")
}

#[test]
fn modbus_registers_are_read_by_type_word_order_and_scale() {
    // Each with its settings, the function that must read it, and its bytes. 0x42C46B85 is 98.21.
    let registers: [(&str, &str, u8, &[u8]); 6] = [
        ("a", "type = \"f32\"\nword_order = \"high-first\"", 3, &[0x42, 0xC4, 0x6B, 0x85]),
        ("b", "type = \"f32\"\nword_order = \"low-first\"\ntable = \"input\"", 4, &[0x6B, 0x85, 0x42, 0xC4]),
        ("c", "type = \"i16\"\nscale = 0.25\noffset = 100", 3, &[0xFF, 0xF6]),
        ("d", "type = \"u32\"\nword_order = \"low-first\"", 3, &[0, 2, 0x80, 0]),
        ("e", "type = \"f32\"\nword_order = \"high-first\"", 3, &[0x7F, 0xC0, 0, 0]),
        ("refused", "type = \"u16\"", 3, &[]),
    ];
    let (listener, mut config) = instrument();
    config += "kind = \"modbus\"\nunit_id = 7\n";
    for (index, (name, settings, ..)) in registers.iter().enumerate() {
        config +=
            &format!("[[source.register]]\nname = \"{name}\"\nunit = \"kPa\"\naddress = {}\n{settings}\n", 10 * index);
    }
    let daemon = Daemon::start(&config);
    let (mut client, mut device) = (daemon.connect(), accept(&listener));
    for (address, (_, _, function, bytes)) in (0..).step_by(10).zip(registers) {
        let (mut request, length) = ([0; 12], bytes.len() as u8);
        device.read_exact(&mut request).unwrap();
        assert_eq!(request[2..], [0, 0, 0, 6, 7, function, 0, address, 0, (length / 2).max(1)]);
        let head = if bytes.is_empty() { [function | 0x80, 2] } else { [function, length] };
        device.write_all(&[&request[..5], &[3 + length, 7], &head, bytes].concat()).unwrap();
    }
    let values = json!({ "a": 98.21, "b": 98.21, "c": 97.5, "d": 2_147_483_650.0, "e": null, "refused": null });
    assert!(client.until_values(values)["problem"].as_str().unwrap().contains("register 50 is refused"));
}

#[test]
fn forty_scattered_registers_may_take_longer_than_the_timeout_and_each_keeps_its_age() {
    let ((listener, source), addresses) = (instrument(), (0..80).step_by(2));
    let registers: String = addresses.clone().map(|address| register(&format!("r{address}"), address)).collect();
    let daemon = Daemon::start(&format!("{}kind = \"modbus\"\n{registers}", source.replace("= 60", "= 2")));
    let (mut client, mut device) = (daemon.connect(), accept(&listener));
    std::thread::spawn(move || {
        let mut request = [0; 12];
        while device.read_exact(&mut request).is_ok() {
            std::thread::sleep(Duration::from_millis(60));
            let _ = device.write_all(&[&request[..5], &[5, 1, 3, 2, 0, request[9]]].concat());
        }
    });
    let mut sample = json!({});
    for address in addresses {
        let name = format!("r{address}");
        if sample["values"][&name].is_null() {
            sample = client.until(|message| message["type"] == "sample");
            let waited = sample["sent"].as_f64().zip(sample["made"].as_f64()).map_or(0.0, |(sent, made)| sent - made);
            assert!(waited >= 0.059 * sample["values"].as_object().unwrap().len() as f64, "{sample}");
        }
        assert_eq!(sample["values"][&name], f64::from(address), "{sample}");
    }
}

/// An RTU device with registers `a` and `b`, each of which holds its own address. `answer` sends each reply, given
/// how many came before it.
fn expect_own_registers(answer: fn(&mut TTYPort, u32, &[u8]) -> std::io::Result<()>) {
    let (mut port, _theirs, serial) = terminal();
    let settings = "kind = \"modbus\"\nperiod = 0.05\ntimeout = 1";
    let daemon = Daemon::start(&format!("[[source]]\n{serial}{settings}\n{}{}", register("a", 10), register("b", 20)));
    let mut client = daemon.connect();
    std::thread::spawn(move || {
        (0..).try_for_each(|count| {
            let mut request = [0; 8];
            port.read_exact(&mut request)?;
            let body = [1, 3, 2, 0, request[3]];
            let add =
                |crc: u16, byte: &u8| (0..8).fold(crc ^ u16::from(*byte), |crc, _| (crc >> 1) ^ (0xA001 * (crc & 1)));
            answer(&mut port, count, &[&body[..], &body.iter().fold(0xFFFF, add).to_le_bytes()].concat())
        })
    });
    for (name, address) in [("a", 10.0), ("b", 20.0)].repeat(10) {
        assert_eq!(client.until(|message| message["values"][name].is_number())["values"][name], address);
    }
}

#[test]
fn a_doubled_rtu_reply_is_not_taken_for_the_next_register() {
    expect_own_registers(|port, count, reply| port.write_all(&reply.repeat(if count == 4 { 2 } else { 1 })));
}

#[test]
fn a_late_rtu_reply_is_not_taken_for_the_next_register() {
    expect_own_registers(|port, count, reply| {
        // Until after the timeout, the retry and the next request.
        std::thread::sleep(Duration::from_millis(if count == 5 { 2500 } else { 30 }));
        port.write_all(reply)
    });
}
