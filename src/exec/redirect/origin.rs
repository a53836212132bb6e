//! What a redirection's word stands for: a file, a descriptor or a text.

use nix::fcntl::OFlag;

use crate::diagnostic::Message;
use crate::env::{Flow, Opt, Result};
use crate::exec::Shell;
use crate::syntax::ast::{Heredoc, Redirect, RedirectOperator as Operator};
use crate::syntax::print;
use crate::sys::fd::{self, Fd, STDOUT};
use crate::sys::lazy_fork::{self, Source};
use crate::sys::network::{self, Protocol};
use crate::sys::{Errno, fs, private_fd};
use crate::text::{join, number, split_once};

pub(super) enum Failure {
    Message(Box<Message>),
    Reported,
    Flow(Flow),
}

impl Failure {
    pub(super) fn saying(message: impl Into<Message>) -> Self {
        Self::Message(Box::new(message.into()))
    }
}

impl From<Flow> for Failure {
    fn from(flow: Flow) -> Self {
        Self::Flow(flow)
    }
}

pub(super) type Attempt<T> = std::result::Result<T, Failure>;

pub(super) fn failure(subject: &[u8], error: Errno) -> Failure {
    Failure::saying(&join!(subject, ": ", error))
}

pub(super) fn ambiguous(subject: &[u8]) -> Message {
    Message::from(&join!(subject, ": ambiguous redirect"))
        .advising("the name must be exactly one word: put it in double quotes")
}

pub(super) fn reader_of(text: &[u8]) -> Attempt<Fd> {
    fd::reader_of(text).map_err(|error| {
        failure(b"cannot create temp file for here-document", error)
    })
}

/// The parts of `/dev/tcp/HOST/PORT` or `/dev/udp/HOST/PORT`.
fn network_address(path: &[u8]) -> Option<(Protocol, &[u8], &[u8])> {
    let (protocol, address) =
        match split_once(path.strip_prefix(b"/dev/")?, b'/')? {
            (b"tcp", address) => (Protocol::Tcp, address),
            (b"udp", address) => (Protocol::Udp, address),
            _ => return None,
        };
    let (host, port) = split_once(address, b'/')?;
    Some((protocol, host, port))
}

/// What opening `path` would give, if that has no effect and cannot block.
fn source_of(path: &[u8], operator: Operator) -> Option<Source> {
    match (operator, path) {
        (_, b"/dev/null") if !fd::has_null_device() => None,
        (Operator::Read, b"/dev/null") => Some(Source::NullInput),
        (Operator::Read, _) => lazy_fork::open_small_file(path)
            .map(|(file, text)| Source::Text(text, 0, Some(file))),
        (Operator::ReadWrite, _) => None,
        (_, b"/dev/null") => Some(Source::NullOutput),
        _ => None,
    }
}

/// What a descriptor is to become.
pub(super) enum Origin {
    /// A file that has just been opened.
    Opened(Fd),
    /// A file for both standard output and standard error.
    OpenedForBoth(Fd),
    /// A file that a virtual subshell has no need to open yet.
    Virtual(Source),
    VirtualForBoth(Source),
    /// What a here-document holds.
    Text(Vec<u8>),
    Copy(Fd),
    Move(Fd),
    Closed,
}

impl Shell<'_> {
    pub(super) fn origin(&mut self, redirect: &Redirect) -> Attempt<Origin> {
        if redirect.is_text() {
            return Ok(Origin::Text(self.expand_heredoc(redirect)?));
        }
        let target = self.target_word(redirect)?;
        let origin = self.named_origin(redirect, &target);
        self.env.pool.recycle(target);
        origin
    }

    /// The contents of a here-document or a here-string.
    pub(super) fn expand_heredoc(
        &mut self,
        redirect: &Redirect,
    ) -> Attempt<Vec<u8>> {
        if let Some(document) = &redirect.document {
            return self.document_text(document);
        }
        let mut text = self.expander().value_text(&redirect.word.parts)?;
        text.push(b'\n');
        Ok(text)
    }

    fn document_text(&mut self, document: &Heredoc) -> Attempt<Vec<u8>> {
        let Some((text, map)) =
            document.body.get().filter(|_| !document.is_quoted)
        else {
            return Ok(document.text().to_vec());
        };
        let mut expander = self.expander();
        let parts = match document.parts.get() {
            Some(parts) => parts,
            None => {
                let parts =
                    expander.parse_mapped(text, map.clone(), |fragment| {
                        fragment.heredoc()
                    })?;
                document.parts.get_or_init(|| parts)
            }
        };
        Ok(expander.quoted_text(parts)?)
    }

    pub(in crate::exec) fn redirection_target(
        &mut self,
        redirect: &Redirect,
    ) -> Result<Option<Vec<u8>>> {
        if self.env.is_on(Opt::Posix) && !self.env.is_on(Opt::Interactive) {
            return self.expander().text(&redirect.word.parts).map(Some);
        }
        let mut fields = self.env.pool.fields();
        self.expander().word(&redirect.word, &mut fields)?;
        let target = if let [only] = &mut fields[..] {
            Some(std::mem::replace(only, self.env.pool.buffer()))
        } else {
            None
        };
        self.env.pool.recycle_fields(fields);
        if target.is_none() {
            let word = &redirect.word;
            self.env
                .report(ambiguous(&print::parts(&word.parts)).at(word.span));
        }
        Ok(target)
    }

    fn target_word(&mut self, redirect: &Redirect) -> Attempt<Vec<u8>> {
        self.redirection_target(redirect)?.ok_or(Failure::Reported)
    }

    fn named_origin(
        &mut self,
        redirect: &Redirect,
        word: &[u8],
    ) -> Attempt<Origin> {
        let mut operator = redirect.operator;
        if matches!(operator, Operator::CopyInput | Operator::CopyOutput) {
            let digits = word.strip_suffix(b"-").unwrap_or(word);
            if word == b"-" {
                return Ok(Origin::Closed);
            } else if number::is_digits(digits) || word.is_empty() {
                let is_usable = |&source: &Fd| {
                    Some(source) == redirect.fd()
                        || fd::is_open(source)
                            && !private_fd::is_private(source)
                };
                let source = number::parse_digits(digits).filter(is_usable);
                let source = source.ok_or_else(|| {
                    failure(&print::parts(&redirect.word.parts), Errno::EBADF)
                })?;
                return Ok(if digits == word {
                    Origin::Copy(source)
                } else {
                    Origin::Move(source)
                });
            } else if operator == Operator::CopyInput
                || redirect.fd() != Some(STDOUT)
            {
                return Err(Failure::saying(ambiguous(word)));
            }
            operator = Operator::WriteBoth;
        }
        if operator != Operator::Read && self.env.is_on(Opt::Restricted) {
            return Err(Failure::saying(&join!(
                word,
                ": restricted: cannot redirect output"
            )));
        }
        let is_for_both =
            matches!(operator, Operator::WriteBoth | Operator::AppendBoth);
        let is_deferrable = lazy_fork::is_virtual()
            && redirect.fd().is_some_and(|target| target <= fd::STDERR);
        Ok(
            match is_deferrable.then(|| source_of(word, operator)).flatten() {
                Some(source) if is_for_both => Origin::VirtualForBoth(source),
                Some(source) => Origin::Virtual(source),
                None if is_for_both => {
                    Origin::OpenedForBoth(self.open(word, operator)?)
                }
                None => Origin::Opened(self.open(word, operator)?),
            },
        )
    }

    fn open(&mut self, path: &[u8], operator: Operator) -> Attempt<Fd> {
        self.become_real()?;
        if let Some((protocol, host, port)) = network_address(path) {
            return network::connect(protocol, host, port)
                .map_err(|error| failure(path, error));
        }
        let create = OFlag::O_WRONLY | OFlag::O_CREAT;
        let flags = match operator {
            Operator::Read => OFlag::O_RDONLY,
            Operator::ReadWrite => OFlag::O_RDWR | OFlag::O_CREAT,
            Operator::Append | Operator::AppendBoth => create | OFlag::O_APPEND,
            Operator::Write | Operator::WriteBoth
                if self.env.is_on(Opt::Noclobber) =>
            {
                match fs::status(path) {
                    Ok(status) if status.is_regular() => {
                        return Err(Failure::saying(&join!(
                            path,
                            ": cannot overwrite existing file"
                        )));
                    }
                    Ok(_) => OFlag::O_WRONLY,
                    Err(_) => create | OFlag::O_EXCL,
                }
            }
            _ => create | OFlag::O_TRUNC,
        };
        loop {
            match fd::open(path, flags) {
                Err(Errno::EINTR) => self.handle_signals()?,
                opened => return opened.map_err(|error| failure(path, error)),
            }
        }
    }
}
