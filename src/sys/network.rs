//! The file names `/dev/tcp/HOST/PORT` and `/dev/udp/HOST/PORT`.

use std::ptr::null_mut;

use super::fd::{self, Fd};
use super::{Errno, Result, bytes, c_string, lazy_fork, signal};

/// A connected socket, close-on-exec; `None` for any other file name.
pub fn connect(path: &[u8]) -> Option<Result<Fd>> {
    let (kind, address) = match path.strip_prefix(b"/dev/")? {
        [b't', b'c', b'p', b'/', address @ ..] => (libc::SOCK_STREAM, address),
        [b'u', b'd', b'p', b'/', address @ ..] => (libc::SOCK_DGRAM, address),
        _ => return None,
    };
    let slash = bytes::find(b'/', address)?;
    let (host, port) =
        (c_string(&address[..slash]), c_string(&address[slash + 1..]));
    if let Err(error) = lazy_fork::become_real() {
        return Some(Err(error));
    }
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
            return Some(result);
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
        Some(result)
    }
}
