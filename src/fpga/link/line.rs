//! The host's end of the wire.

use std::io::{self, ErrorKind};
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort};

use crate::error::{Error, Result};

/// Bytes to and from a board. A call that waits `patience` in vain fails with `TimedOut`.
pub trait Line {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> io::Result<()>;

    /// Gives at least one byte.
    fn receive(&mut self, patience: Duration) -> io::Result<Vec<u8>>;
}

pub struct SerialLine(Box<dyn SerialPort>);

impl SerialLine {
    /// Takes `device` for this process alone: eight data bits, no parity, no flow control.
    pub fn open(device: &str, baud: u32) -> Result<Self> {
        let port = serialport::new(device, baud).open();
        // A run that was stopped may have left bytes behind.
        port.and_then(|port| port.clear(ClearBuffer::All).map(|()| Self(port))).map_err(|cause| {
            let listed = || serialport::available_ports().unwrap_or_default().into_iter();
            let com_ports =
                cfg!(windows).then(|| Vec::from_iter(listed().map(|port| port.port_name)));
            let remedy = remedy(cause.kind(), device, com_ports.as_deref());
            Error::tool(format!("cannot open it as a serial port: {cause}; {remedy}"))
        })
    }
}

/// Windows gives one error for a port that is missing and one that is busy, so there `com_ports`,
/// the ports that exist, must tell which it is.
fn remedy(kind: serialport::ErrorKind, device: &str, com_ports: Option<&[String]>) -> String {
    let is_device =
        |port: &String| port.eq_ignore_ascii_case(device.trim_start_matches(['\\', '.']));
    let is_missing = com_ports.is_some_and(|ports| !ports.iter().any(is_device));
    match kind {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
            "join the group that owns it, usually dialout".to_owned()
        }
        serialport::ErrorKind::NoDevice if !is_missing => {
            "close any other program that uses it".to_owned()
        }
        _ => {
            let examples = match com_ports {
                None => "/dev/ttyUSB1".to_owned(),
                Some([]) => "COM4".to_owned(),
                Some(ports) => ports.join(" or "),
            };
            format!("plug the board in and name its serial port, such as {examples}")
        }
    }
}

impl Line for SerialLine {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> io::Result<()> {
        self.0.set_timeout(patience)?;
        self.0.write_all(bytes)
    }

    fn receive(&mut self, patience: Duration) -> io::Result<Vec<u8>> {
        self.0.set_timeout(patience)?;
        let mut bytes = [0; 1024];
        loop {
            match self.0.read(&mut bytes) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                count => return Ok(bytes[..count?].to_vec()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_com_port_is_busy_only_if_it_exists() {
        let ports = ["COM3", "COM10"].map(String::from);
        let said = |device, ports| remedy(serialport::ErrorKind::NoDevice, device, ports);
        assert!(said("COM1", Some(&ports[..])).ends_with("such as COM3 or COM10"));
        assert!(said("COM1", Some(&[])).starts_with("plug the board in"));
        for busy in ["com3", r"\\.\COM10"] {
            assert!(said(busy, Some(&ports[..])).starts_with("close"));
        }
        assert!(said("/dev/ttyUSB1", None).starts_with("close"));
    }
}
