//! Runs the binary on a pseudo-terminal, and looks at the screen as a person
//! would. Tests wait for what they expect to see, never for a fixed time.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Instant;

use nix::fcntl::OFlag;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::pty::{self, PtyMaster};

use super::sandbox::{self, PATIENCE};

const ROWS: NonZeroU16 = NonZeroU16::new(40).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(100).unwrap();

pub struct Terminal {
    master: PtyMaster,
    display: vt100::Parser,
    /// Every byte that the program has sent.
    received: Vec<u8>,
    child: Option<Child>,
}

impl Terminal {
    /// Starts `command` in a new session, with the terminal as its three
    /// streams. `TERM` is `xterm` unless the command sets it.
    pub fn start(command: &mut Command) -> Self {
        let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC;
        let master = pty::posix_openpt(flags).unwrap();
        pty::grantpt(&master).unwrap();
        pty::unlockpt(&master).unwrap();
        let slave = File::options()
            .read(true)
            .write(true)
            .custom_flags(libc::O_NOCTTY)
            .open(pty::ptsname_r(&master).unwrap())
            .unwrap();
        if !command.get_envs().any(|(name, _)| name == "TERM") {
            command.env("TERM", "xterm");
        }
        log_in_on(&slave, command);
        Self {
            master,
            display: vt100::Parser::new(ROWS, COLUMNS, 0),
            received: Vec::new(),
            child: Some(command.spawn().unwrap()),
        }
    }

    /// Presses keys: `\r` is Enter, `\x03` Ctrl-C, `\x1b[A` the up arrow.
    pub fn press(&mut self, keys: impl AsRef<[u8]>) {
        self.master.write_all(keys.as_ref()).unwrap();
    }

    /// Changes the window's width, as dragging its edge does.
    #[allow(unsafe_code)]
    pub fn resize(&mut self, columns: u16) {
        let size = libc::winsize {
            ws_row: ROWS.get(),
            ws_col: columns,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        let columns = NonZeroU16::new(columns).unwrap();
        self.display.screen_mut().set_size(ROWS, columns);
        // SAFETY: the request reads one `winsize`.
        unsafe {
            libc::ioctl(self.master.as_raw_fd(), libc::TIOCSWINSZ, &size)
        };
    }

    pub fn send_signal(&self, signal: nix::sys::signal::Signal) {
        let id = self.child.as_ref().unwrap().id().try_into().unwrap();
        nix::sys::signal::kill(nix::unistd::Pid::from_raw(id), signal).unwrap();
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.display.screen()
    }

    /// All that the program has sent, escape sequences included.
    pub fn received(&self) -> String {
        String::from_utf8_lossy(&self.received).into_owned()
    }

    /// The screen's rows, without blanks at their ends or empty rows below.
    pub fn text(&self) -> String {
        text_of(self.screen())
    }

    /// Waits until `text` is somewhere on the screen.
    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        self.wait_until(text, |screen| text_of(screen).contains(text));
    }

    /// Waits until `text` is the last thing on the screen, such as a prompt.
    #[track_caller]
    pub fn expect_last(&mut self, text: &str) {
        self.wait_until(text, |screen| {
            text_of(screen).ends_with(text.trim_end())
        });
    }

    #[track_caller]
    pub fn wait_until(
        &mut self,
        what: &str,
        holds: impl Fn(&vt100::Screen) -> bool,
    ) {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen()) {
            assert!(
                self.receive(deadline),
                "{what:?} did not appear. The screen:\n{}",
                self.text()
            );
        }
    }

    /// Waits for the program to end, and gives its status.
    pub fn finish(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        while self.receive(deadline) {}
        sandbox::wait(self.child.take().unwrap())
    }

    /// Shows more output, or says that none will come in time.
    fn receive(&mut self, deadline: Instant) -> bool {
        let left = deadline.saturating_duration_since(Instant::now());
        let mut request = [PollFd::new(self.master.as_fd(), PollFlags::POLLIN)];
        let timeout = PollTimeout::try_from(left).unwrap();
        if left.is_zero() || poll(&mut request, timeout) == Ok(0) {
            return false;
        }
        let mut bytes = [0; 4096];
        let count = self.master.read(&mut bytes).unwrap_or(0);
        self.received.extend(&bytes[..count]);
        self.display.process(&bytes[..count]);
        count > 0
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(mut child) = self.child.take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

pub fn text_of(screen: &vt100::Screen) -> String {
    let rows = screen.rows(0, screen.size().1.get());
    let text: String =
        rows.map(|row| row.trim_end().to_owned() + "\n").collect();
    text.trim_end().to_owned()
}

#[allow(unsafe_code)]
fn log_in_on(slave: &File, command: &mut Command) {
    let slave = slave.as_raw_fd();
    let size = libc::winsize {
        ws_row: ROWS.get(),
        ws_col: COLUMNS.get(),
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    // SAFETY: these are plain system calls, which a forked child may make.
    unsafe {
        command.pre_exec(move || {
            // A test run with `&` or `nohup` would pass these on as ignored.
            for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGHUP] {
                libc::signal(signal, libc::SIG_DFL);
            }
            if libc::ioctl(slave, libc::TIOCSWINSZ, &size) < 0
                || libc::login_tty(slave) < 0
            {
                return Err(std::io::Error::last_os_error());
            }
            Ok(())
        });
    }
}
