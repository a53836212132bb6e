//! The editing functions, under the names that readline gives them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Backward,
    Forward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Backward {
            Self::Forward
        } else {
            Self::Backward
        }
    }
}

/// What counts as a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WordKind {
    /// Letters and digits.
    Plain,
    /// Anything between blanks.
    Big,
    /// Anything between blanks that are not quoted.
    Shell,
    /// Anything between blanks and slashes.
    Path,
    /// A run of letters, digits and `_`, or a run of other signs.
    Vi,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Character(Direction),
    /// To the far side of a word.
    Word(WordKind, Direction),
    NextWordStart(WordKind),
    /// Onto the last character of a word.
    WordEnd(WordKind),
    LineEdge(Direction),
    FirstPrinting,
    Column,
    MatchingBracket,
    Mark,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    SelfInsert,
    QuotedInsert,
    TabInsert,
    Paste,
    Delete(Direction),
    DeleteBlanks,
    KillLine,
    Yank,
    YankPop,
    TransposeCharacters,
    TransposeWords,
    Upcase,
    Downcase,
    Capitalize,
    SetMark,
    SwapMark,
    FindCharacter(Direction),
    Overwrite,
    Undo,
    Revert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recall {
    Step(Direction),
    Edge(Direction),
    ByPrefix(Direction),
    BySubstring(Direction),
    /// A row of the text, or else an entry that starts as the line does.
    RowOrPrefix(Direction),
    Search(Direction),
    SearchAgain(Direction),
    LastArgument,
    NthArgument,
    AcceptAndNext,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Vi {
    CommandMode,
    Insert,
    InsertAtStart,
    Append,
    AppendAtEnd,
    Overstrike,
    Substitute,
    ChangeCase,
    ChangeCharacter,
    Change,
    Delete,
    Yank,
    Put,
    Find,
    Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Accept,
    Comment,
    Abort,
    Digit,
    TimesFour,
    EmacsMode,
    ViMode,
    StartRecording,
    StopRecording,
    Replay,
}

/// What is done with the completions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    Insert,
    List,
    InsertAll,
    Cycle(Direction),
}

/// What is completed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Any,
    Command,
    File,
    Host,
    User,
    Variable,
    Glob,
}

/// The functions that need the shell or the whole screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShellAction {
    Complete(Offer, Subject),
    ClearScreen,
    EditAndRun,
    ExpandAliases,
    ExpandHistory,
    ExpandLine,
    ExpandTilde,
    MagicSpace,
    ReadInputrc,
    Redraw,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Move(Motion),
    Kill(Motion),
    Copy(Motion),
    Edit(Edit),
    Recall(Recall),
    Vi(Vi),
    Control(Control),
    ShellAction(ShellAction),
}

impl Function {
    pub fn named(name: &[u8]) -> Option<Self> {
        let is_named = |known: &&(&str, Self)| {
            known.0.as_bytes().eq_ignore_ascii_case(name)
        };
        FUNCTIONS.iter().find(is_named).map(|known| known.1)
    }
}

#[rustfmt::skip]
pub const FUNCTIONS: &[(&str, Function)] = {
    use self::{Control as C, Edit as E, ShellAction as X, Recall as R, Vi as V};
    use Function::{Control, Copy, Edit, ShellAction, Kill, Move, Recall, Vi};
    use Motion::*;
    use Direction::{Backward, Forward};
    use WordKind::{Big, Path, Plain, Shell};
    use {Offer::*, Subject::*};
    &[
        ("abort", Control(C::Abort)),
        ("accept-line", Control(C::Accept)),
        ("alias-expand-line", ShellAction(X::ExpandAliases)),
        ("backward-char", Move(Character(Backward))),
        ("backward-delete-char", Edit(E::Delete(Backward))),
        ("backward-kill-line", Kill(LineEdge(Backward))),
        ("backward-kill-word", Kill(Word(Plain, Backward))),
        ("backward-word", Move(Word(Plain, Backward))),
        ("beginning-of-history", Recall(R::Edge(Backward))),
        ("beginning-of-line", Move(LineEdge(Backward))),
        ("bracketed-paste-begin", Edit(E::Paste)),
        ("call-last-kbd-macro", Control(C::Replay)),
        ("capitalize-word", Edit(E::Capitalize)),
        ("character-search", Edit(E::FindCharacter(Forward))),
        ("character-search-backward", Edit(E::FindCharacter(Backward))),
        ("clear-display", ShellAction(X::ClearScreen)),
        ("clear-screen", ShellAction(X::ClearScreen)),
        ("complete", ShellAction(X::Complete(Insert, Any))),
        ("complete-command", ShellAction(X::Complete(Insert, Command))),
        ("complete-filename", ShellAction(X::Complete(Insert, File))),
        ("complete-hostname", ShellAction(X::Complete(Insert, Host))),
        ("complete-username", ShellAction(X::Complete(Insert, User))),
        ("complete-variable", ShellAction(X::Complete(Insert, Variable))),
        ("copy-backward-word", Copy(Word(Plain, Backward))),
        ("copy-forward-word", Copy(Word(Plain, Forward))),
        ("copy-region-as-kill", Copy(Mark)),
        ("delete-char", Edit(E::Delete(Forward))),
        ("delete-horizontal-space", Edit(E::DeleteBlanks)),
        ("digit-argument", Control(C::Digit)),
        ("down-line-or-search", Recall(R::RowOrPrefix(Forward))),
        ("downcase-word", Edit(E::Downcase)),
        ("edit-and-execute-command", ShellAction(X::EditAndRun)),
        ("emacs-editing-mode", Control(C::EmacsMode)),
        ("end-kbd-macro", Control(C::StopRecording)),
        ("end-of-history", Recall(R::Edge(Forward))),
        ("end-of-line", Move(LineEdge(Forward))),
        ("exchange-point-and-mark", Edit(E::SwapMark)),
        ("forward-char", Move(Character(Forward))),
        ("forward-search-history", Recall(R::Search(Forward))),
        ("forward-word", Move(Word(Plain, Forward))),
        ("glob-complete-word", ShellAction(X::Complete(Insert, Glob))),
        ("glob-expand-word", ShellAction(X::Complete(InsertAll, Glob))),
        ("glob-list-expansions", ShellAction(X::Complete(List, Glob))),
        ("history-expand-line", ShellAction(X::ExpandHistory)),
        ("history-search-backward", Recall(R::ByPrefix(Backward))),
        ("history-search-forward", Recall(R::ByPrefix(Forward))),
        ("history-substring-search-backward", Recall(R::BySubstring(Backward))),
        ("history-substring-search-forward", Recall(R::BySubstring(Forward))),
        ("insert-comment", Control(C::Comment)),
        ("insert-completions", ShellAction(X::Complete(InsertAll, Any))),
        ("insert-last-argument", Recall(R::LastArgument)),
        ("kill-line", Kill(LineEdge(Forward))),
        ("kill-region", Kill(Mark)),
        ("kill-whole-line", Edit(E::KillLine)),
        ("kill-word", Kill(Word(Plain, Forward))),
        ("magic-space", ShellAction(X::MagicSpace)),
        ("menu-complete", ShellAction(X::Complete(Cycle(Forward), Any))),
        ("menu-complete-backward", ShellAction(X::Complete(Cycle(Backward), Any))),
        ("next-history", Recall(R::Step(Forward))),
        ("non-incremental-forward-search-history-again", Recall(R::SearchAgain(Forward))),
        ("non-incremental-reverse-search-history-again", Recall(R::SearchAgain(Backward))),
        ("operate-and-get-next", Recall(R::AcceptAndNext)),
        ("overwrite-mode", Edit(E::Overwrite)),
        ("possible-command-completions", ShellAction(X::Complete(List, Command))),
        ("possible-completions", ShellAction(X::Complete(List, Any))),
        ("possible-filename-completions", ShellAction(X::Complete(List, File))),
        ("possible-hostname-completions", ShellAction(X::Complete(List, Host))),
        ("possible-username-completions", ShellAction(X::Complete(List, User))),
        ("possible-variable-completions", ShellAction(X::Complete(List, Variable))),
        ("previous-history", Recall(R::Step(Backward))),
        ("quoted-insert", Edit(E::QuotedInsert)),
        ("re-read-init-file", ShellAction(X::ReadInputrc)),
        ("redraw-current-line", ShellAction(X::Redraw)),
        ("reverse-search-history", Recall(R::Search(Backward))),
        ("revert-line", Edit(E::Revert)),
        ("self-insert", Edit(E::SelfInsert)),
        ("set-mark", Edit(E::SetMark)),
        ("shell-backward-kill-word", Kill(Word(Shell, Backward))),
        ("shell-backward-word", Move(Word(Shell, Backward))),
        ("shell-expand-line", ShellAction(X::ExpandLine)),
        ("shell-forward-word", Move(Word(Shell, Forward))),
        ("shell-kill-word", Kill(Word(Shell, Forward))),
        ("start-kbd-macro", Control(C::StartRecording)),
        ("tab-insert", Edit(E::TabInsert)),
        ("tilde-expand", ShellAction(X::ExpandTilde)),
        ("transpose-chars", Edit(E::TransposeCharacters)),
        ("transpose-words", Edit(E::TransposeWords)),
        ("undo", Edit(E::Undo)),
        ("universal-argument", Control(C::TimesFour)),
        ("unix-filename-rubout", Kill(Word(Path, Backward))),
        ("unix-line-discard", Kill(LineEdge(Backward))),
        ("unix-word-rubout", Kill(Word(Big, Backward))),
        ("up-line-or-search", Recall(R::RowOrPrefix(Backward))),
        ("upcase-word", Edit(E::Upcase)),
        ("vi-append-eol", Vi(V::AppendAtEnd)),
        ("vi-append-mode", Vi(V::Append)),
        ("vi-arg-digit", Control(C::Digit)),
        ("vi-backward-bigword", Move(Word(Big, Backward))),
        ("vi-backward-word", Move(Word(WordKind::Vi, Backward))),
        ("vi-change-case", Vi(V::ChangeCase)),
        ("vi-change-char", Vi(V::ChangeCharacter)),
        ("vi-change-to", Vi(V::Change)),
        ("vi-char-search", Vi(V::Find)),
        ("vi-column", Move(Column)),
        ("vi-delete", Kill(Character(Forward))),
        ("vi-delete-to", Vi(V::Delete)),
        ("vi-edit-and-execute-command", ShellAction(X::EditAndRun)),
        ("vi-editing-mode", Control(C::ViMode)),
        ("vi-end-bigword", Move(WordEnd(Big))),
        ("vi-end-word", Move(WordEnd(WordKind::Vi))),
        ("vi-first-print", Move(FirstPrinting)),
        ("vi-forward-bigword", Move(NextWordStart(Big))),
        ("vi-forward-word", Move(NextWordStart(WordKind::Vi))),
        ("vi-insert-beg", Vi(V::InsertAtStart)),
        ("vi-insertion-mode", Vi(V::Insert)),
        ("vi-match", Move(MatchingBracket)),
        ("vi-movement-mode", Vi(V::CommandMode)),
        ("vi-put", Vi(V::Put)),
        ("vi-redo", Vi(V::Repeat)),
        ("vi-replace", Vi(V::Overstrike)),
        ("vi-rubout", Kill(Character(Backward))),
        ("vi-subst", Vi(V::Substitute)),
        ("vi-undo", Edit(E::Undo)),
        ("vi-unix-word-rubout", Kill(Word(WordKind::Vi, Backward))),
        ("vi-yank-to", Vi(V::Yank)),
        ("yank", Edit(E::Yank)),
        ("yank-last-arg", Recall(R::LastArgument)),
        ("yank-nth-arg", Recall(R::NthArgument)),
        ("yank-pop", Edit(E::YankPop)),
    ]
};
