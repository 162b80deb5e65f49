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
            let remedy = match cause.kind() {
                serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
                    "join the group that owns it, usually dialout"
                }
                serialport::ErrorKind::NoDevice => "close any other program that uses it",
                _ => "plug the board in and name its serial port, such as /dev/ttyUSB1",
            };
            Error::tool(format!("cannot open it as a serial port: {cause}; {remedy}"))
        })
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
