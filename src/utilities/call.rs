//! One call of a utility: what it may look at, and what it has produced.

use std::ops::Range;
use std::rc::Rc;

use super::environment::{Environment, Locale};
use super::regex::{self, Dialect, Regex};
use crate::sys::fs::FileId;
use crate::sys::ready_io;
use crate::sys::{bytes, fd};

pub type Status = i32;

/// With more output than this, starting the program costs little beside it.
const MOST_OUTPUT: usize = 256 * 1024;
/// In bytes looked at. It keeps a call short, as signals wait for its end.
const MOST_WORK: usize = 1 << 20;
/// Every program asks for at least this much in its first read.
const SMALLEST_BUFFER: usize = 4096;

/// The operand that stands for standard input.
pub const STDIN: &[u8] = b"-";

/// What the program would have done.
pub struct Answer {
    pub status: Status,
    pub output: Vec<u8>,
    /// How many bytes of standard input it would have used up.
    pub taken: usize,
    /// The files that it has read, none of which the output may go to.
    pub sources: Vec<FileId>,
    /// In bytes looked at.
    pub work: usize,
}

/// How standard input stands once it has been looked at.
struct Stdin {
    taken: usize,
    is_file: bool,
    has_later_reader: bool,
}

pub struct Call<'a> {
    pub arguments: &'a [Vec<u8>],
    pub environment: Environment<'a>,
    regexes: &'a mut regex::Cache,
    pub output: Vec<u8>,
    is_last: bool,
    stdin: Option<Stdin>,
    sources: Vec<FileId>,
    work: usize,
}

/// Goes on only if `condition` holds.
pub fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// The lines of `text`, without their newlines.
pub fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        require(!text.is_empty())?;
        let end = bytes::find(b'\n', text).unwrap_or(text.len());
        let line = &text[..end];
        text = text.get(end + 1..).unwrap_or_default();
        Some(line)
    })
}

impl<'a> Call<'a> {
    pub fn new(
        arguments: &'a [Vec<u8>],
        environment: Environment<'a>,
        regexes: &'a mut regex::Cache,
        is_last: bool,
    ) -> Self {
        Self {
            arguments,
            environment,
            regexes,
            output: Vec::new(),
            is_last,
            stdin: None,
            sources: Vec::new(),
            work: 0,
        }
    }

    pub fn answer(self, status: Status) -> Option<Answer> {
        (self.output.len() <= MOST_OUTPUT).then(|| Answer {
            status,
            taken: self.stdin.map_or(0, |stdin| stdin.taken),
            sources: self.sources,
            work: self.work + self.output.len(),
            output: self.output,
        })
    }

    /// Counts work, and declines when there has been too much.
    pub fn spend(&mut self, bytes: usize) -> Option<()> {
        self.work += bytes;
        require(self.work <= MOST_WORK && self.output.len() <= MOST_OUTPUT)
    }

    /// All the bytes of a file, or of standard input.
    pub fn read(&mut self, operand: &[u8]) -> Option<Vec<u8>> {
        let (text, file) = match operand {
            b"/dev/null" if fd::has_null_device() => (Vec::new(), None),
            STDIN => {
                require(self.stdin.is_none())?;
                let input = ready_io::look_at_input()?;
                self.stdin = Some(Stdin {
                    taken: input.text.len(),
                    is_file: input.file.is_some(),
                    has_later_reader: !(self.is_last && input.is_subshells_own),
                });
                (input.text, input.file)
            }
            path => ready_io::read_file(path)
                .map(|(text, file)| (text, Some(file)))?,
        };
        self.sources.extend(file);
        // Opening a file costs about as much as looking at this many bytes.
        self.spend(text.len() + 4096)?;
        Some(text)
    }

    /// Like [`Self::read`], if each byte is a character and none is a NUL.
    pub fn read_text(&mut self, operand: &[u8]) -> Option<Vec<u8>> {
        self.read(operand).filter(|text| self.is_text(text))
    }

    /// Whether each byte is a character, and none is a NUL.
    pub fn is_text(&self, text: &[u8]) -> bool {
        (self.environment.locale == Locale::Bytes || text.is_ascii())
            && bytes::find(0, text).is_none()
    }

    /// The program stops before the end of `operand`. In a file it seeks to
    /// `offset`, if that is given; otherwise it keeps what it has buffered, and
    /// how much that is must make no difference.
    pub fn stop_early(
        &mut self,
        operand: &[u8],
        offset: Option<usize>,
    ) -> Option<()> {
        match (&mut self.stdin, offset) {
            _ if operand != STDIN => Some(()),
            (Some(stdin), Some(offset)) if stdin.is_file => {
                stdin.taken = offset;
                Some(())
            }
            (stdin, _) => stdin.as_ref().and_then(|stdin| {
                require(
                    stdin.taken <= SMALLEST_BUFFER || !stdin.has_later_reader,
                )
            }),
        }
    }

    /// Whether the offset that the program leaves in a file could be seen.
    pub fn shares_offset(&self) -> bool {
        (self.stdin.as_ref())
            .is_some_and(|it| it.is_file && it.has_later_reader)
    }

    /// The program reads no more of `operand` than `offset` bytes.
    pub fn stop_at(&mut self, operand: &[u8], offset: usize) {
        if let (STDIN, Some(stdin)) = (operand, &mut self.stdin) {
            stdin.taken = offset;
        }
    }

    pub fn compile(
        &mut self,
        source: &[u8],
        dialect: Dialect,
    ) -> Option<Rc<Regex>> {
        require(self.is_text(source))?;
        // Compiling costs about as much as looking at this many bytes.
        self.spend(256 * source.len())?;
        (self.regexes).compile(source, dialect, self.environment.locale)
    }

    /// Whether there is a match at `start` or later, which fills `found`.
    pub fn find(
        &mut self,
        regex: &Regex,
        text: &[u8],
        start: usize,
        found: &mut [Range<usize>],
    ) -> Option<bool> {
        self.spend(regex.cost(text.len().saturating_sub(start)))?;
        regex.find(text, start, found)
    }

    pub fn print_line(&mut self, line: &[u8]) {
        self.output.extend_from_slice(line);
        self.output.push(b'\n');
    }
}
