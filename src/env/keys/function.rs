//! The editing functions, under the names that readline gives them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Back,
    Forth,
}

impl Way {
    pub fn opposite(self) -> Self {
        if self == Self::Back {
            Self::Forth
        } else {
            Self::Back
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
    /// The same, but quotes hold it together.
    Shell,
    /// Anything between blanks and slashes.
    Path,
    /// A run of letters, digits and `_`, or a run of other signs.
    Vi,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Character(Way),
    /// To the far side of a word.
    Word(WordKind, Way),
    NextWordStart(WordKind),
    /// Onto the last character of a word.
    WordEnd(WordKind),
    LineEdge(Way),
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
    Delete(Way),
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
    FindCharacter(Way),
    Overwrite,
    Undo,
    Revert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recall {
    Step(Way),
    Edge(Way),
    ByPrefix(Way),
    BySubstring(Way),
    /// A row of the text, or else an entry that starts as the line does.
    RowOrPrefix(Way),
    Search(Way),
    SearchAgain(Way),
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
    Cycle(Way),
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
pub enum Errand {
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
    Errand(Errand),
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
    use self::{Control as C, Edit as E, Errand as X, Recall as R, Vi as V};
    use Function::{Control, Copy, Edit, Errand, Kill, Move, Recall, Vi};
    use Motion::*;
    use Way::{Back, Forth};
    use WordKind::{Big, Path, Plain, Shell};
    use {Offer::*, Subject::*};
    &[
        ("abort", Control(C::Abort)),
        ("accept-line", Control(C::Accept)),
        ("alias-expand-line", Errand(X::ExpandAliases)),
        ("backward-char", Move(Character(Back))),
        ("backward-delete-char", Edit(E::Delete(Back))),
        ("backward-kill-line", Kill(LineEdge(Back))),
        ("backward-kill-word", Kill(Word(Plain, Back))),
        ("backward-word", Move(Word(Plain, Back))),
        ("beginning-of-history", Recall(R::Edge(Back))),
        ("beginning-of-line", Move(LineEdge(Back))),
        ("bracketed-paste-begin", Edit(E::Paste)),
        ("call-last-kbd-macro", Control(C::Replay)),
        ("capitalize-word", Edit(E::Capitalize)),
        ("character-search", Edit(E::FindCharacter(Forth))),
        ("character-search-backward", Edit(E::FindCharacter(Back))),
        ("clear-display", Errand(X::ClearScreen)),
        ("clear-screen", Errand(X::ClearScreen)),
        ("complete", Errand(X::Complete(Insert, Any))),
        ("complete-command", Errand(X::Complete(Insert, Command))),
        ("complete-filename", Errand(X::Complete(Insert, File))),
        ("complete-hostname", Errand(X::Complete(Insert, Host))),
        ("complete-username", Errand(X::Complete(Insert, User))),
        ("complete-variable", Errand(X::Complete(Insert, Variable))),
        ("copy-backward-word", Copy(Word(Plain, Back))),
        ("copy-forward-word", Copy(Word(Plain, Forth))),
        ("copy-region-as-kill", Copy(Mark)),
        ("delete-char", Edit(E::Delete(Forth))),
        ("delete-horizontal-space", Edit(E::DeleteBlanks)),
        ("digit-argument", Control(C::Digit)),
        ("down-line-or-search", Recall(R::RowOrPrefix(Forth))),
        ("downcase-word", Edit(E::Downcase)),
        ("edit-and-execute-command", Errand(X::EditAndRun)),
        ("emacs-editing-mode", Control(C::EmacsMode)),
        ("end-kbd-macro", Control(C::StopRecording)),
        ("end-of-history", Recall(R::Edge(Forth))),
        ("end-of-line", Move(LineEdge(Forth))),
        ("exchange-point-and-mark", Edit(E::SwapMark)),
        ("forward-char", Move(Character(Forth))),
        ("forward-search-history", Recall(R::Search(Forth))),
        ("forward-word", Move(Word(Plain, Forth))),
        ("glob-complete-word", Errand(X::Complete(Insert, Glob))),
        ("glob-expand-word", Errand(X::Complete(InsertAll, Glob))),
        ("glob-list-expansions", Errand(X::Complete(List, Glob))),
        ("history-expand-line", Errand(X::ExpandHistory)),
        ("history-search-backward", Recall(R::ByPrefix(Back))),
        ("history-search-forward", Recall(R::ByPrefix(Forth))),
        ("history-substring-search-backward", Recall(R::BySubstring(Back))),
        ("history-substring-search-forward", Recall(R::BySubstring(Forth))),
        ("insert-comment", Control(C::Comment)),
        ("insert-completions", Errand(X::Complete(InsertAll, Any))),
        ("insert-last-argument", Recall(R::LastArgument)),
        ("kill-line", Kill(LineEdge(Forth))),
        ("kill-region", Kill(Mark)),
        ("kill-whole-line", Edit(E::KillLine)),
        ("kill-word", Kill(Word(Plain, Forth))),
        ("magic-space", Errand(X::MagicSpace)),
        ("menu-complete", Errand(X::Complete(Cycle(Forth), Any))),
        ("menu-complete-backward", Errand(X::Complete(Cycle(Back), Any))),
        ("next-history", Recall(R::Step(Forth))),
        ("non-incremental-forward-search-history-again", Recall(R::SearchAgain(Forth))),
        ("non-incremental-reverse-search-history-again", Recall(R::SearchAgain(Back))),
        ("operate-and-get-next", Recall(R::AcceptAndNext)),
        ("overwrite-mode", Edit(E::Overwrite)),
        ("possible-command-completions", Errand(X::Complete(List, Command))),
        ("possible-completions", Errand(X::Complete(List, Any))),
        ("possible-filename-completions", Errand(X::Complete(List, File))),
        ("possible-hostname-completions", Errand(X::Complete(List, Host))),
        ("possible-username-completions", Errand(X::Complete(List, User))),
        ("possible-variable-completions", Errand(X::Complete(List, Variable))),
        ("previous-history", Recall(R::Step(Back))),
        ("quoted-insert", Edit(E::QuotedInsert)),
        ("re-read-init-file", Errand(X::ReadInputrc)),
        ("redraw-current-line", Errand(X::Redraw)),
        ("reverse-search-history", Recall(R::Search(Back))),
        ("revert-line", Edit(E::Revert)),
        ("self-insert", Edit(E::SelfInsert)),
        ("set-mark", Edit(E::SetMark)),
        ("shell-backward-kill-word", Kill(Word(Shell, Back))),
        ("shell-backward-word", Move(Word(Shell, Back))),
        ("shell-expand-line", Errand(X::ExpandLine)),
        ("shell-forward-word", Move(Word(Shell, Forth))),
        ("shell-kill-word", Kill(Word(Shell, Forth))),
        ("start-kbd-macro", Control(C::StartRecording)),
        ("tab-insert", Edit(E::TabInsert)),
        ("tilde-expand", Errand(X::ExpandTilde)),
        ("transpose-chars", Edit(E::TransposeCharacters)),
        ("transpose-words", Edit(E::TransposeWords)),
        ("undo", Edit(E::Undo)),
        ("universal-argument", Control(C::TimesFour)),
        ("unix-filename-rubout", Kill(Word(Path, Back))),
        ("unix-line-discard", Kill(LineEdge(Back))),
        ("unix-word-rubout", Kill(Word(Big, Back))),
        ("up-line-or-search", Recall(R::RowOrPrefix(Back))),
        ("upcase-word", Edit(E::Upcase)),
        ("vi-append-eol", Vi(V::AppendAtEnd)),
        ("vi-append-mode", Vi(V::Append)),
        ("vi-arg-digit", Control(C::Digit)),
        ("vi-backward-bigword", Move(Word(Big, Back))),
        ("vi-backward-word", Move(Word(WordKind::Vi, Back))),
        ("vi-change-case", Vi(V::ChangeCase)),
        ("vi-change-char", Vi(V::ChangeCharacter)),
        ("vi-change-to", Vi(V::Change)),
        ("vi-char-search", Vi(V::Find)),
        ("vi-column", Move(Column)),
        ("vi-delete", Kill(Character(Forth))),
        ("vi-delete-to", Vi(V::Delete)),
        ("vi-edit-and-execute-command", Errand(X::EditAndRun)),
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
        ("vi-rubout", Kill(Character(Back))),
        ("vi-subst", Vi(V::Substitute)),
        ("vi-undo", Edit(E::Undo)),
        ("vi-unix-word-rubout", Kill(Word(WordKind::Vi, Back))),
        ("vi-yank-to", Vi(V::Yank)),
        ("yank", Edit(E::Yank)),
        ("yank-last-arg", Recall(R::LastArgument)),
        ("yank-nth-arg", Recall(R::NthArgument)),
        ("yank-pop", Edit(E::YankPop)),
    ]
};
