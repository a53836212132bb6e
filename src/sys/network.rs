//! Connecting to a host.

use std::ptr::null_mut;

use super::fd::{self, Fd};
use super::{Errno, Result, c_string, lazy_fork, signal};

#[derive(Clone, Copy)]
pub enum Protocol {
    Tcp = libc::SOCK_STREAM as isize,
    Udp = libc::SOCK_DGRAM as isize,
}

/// A connected socket, close-on-exec. The port may be a service's name.
pub fn connect(protocol: Protocol, host: &[u8], port: &[u8]) -> Result<Fd> {
    let (kind, host, port) = (protocol as i32, c_string(host), c_string(port));
    lazy_fork::become_real()?;
    super::databases::prepare();
    // SAFETY: zeroes are valid hints, and the list is read before it is freed.
    // nix has no `getaddrinfo`, whose raw addresses go to `connect` as they are.
    unsafe {
        let hints = libc::addrinfo {
            ai_socktype: kind,
            ..std::mem::zeroed()
        };
        let mut list = null_mut();
        let mut result = Err(Errno::EINVAL);
        if libc::getaddrinfo(host.as_ptr(), port.as_ptr(), &hints, &mut list)
            != 0
        {
            return result;
        }
        let mut next = list;
        while let Some(entry) = next.as_ref().filter(|_| result.is_err()) {
            let socket = Errno::result(libc::socket(
                entry.ai_family,
                kind | libc::SOCK_CLOEXEC,
                0,
            ));
            result = socket.and_then(|socket| {
                // Linux lets an interrupted `connect` be repeated.
                let connected = signal::retry(|| {
                    Errno::result(libc::connect(
                        socket,
                        entry.ai_addr,
                        entry.ai_addrlen,
                    ))
                });
                match connected {
                    Ok(_) | Err(Errno::EISCONN) => Ok(socket),
                    Err(error) => {
                        fd::close(socket);
                        Err(error)
                    }
                }
            });
            next = entry.ai_next;
        }
        libc::freeaddrinfo(list);
        result
    }
}
