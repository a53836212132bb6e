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
    /// `Big` if the key is a capital letter, and `Vi` if not.
    ByKey,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Character(Direction),
    Byte(Direction),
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
    /// At the end of the line, the character before the cursor.
    DeleteEitherWay,
    DeleteBlanks,
    OpenRow,
    KillLine,
    Yank,
    YankPop,
    TransposeCharacters,
    TransposeWords(WordKind),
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
    /// A row of the text, or else the neighbouring entry.
    RowOrStep(Direction),
    /// The entry whose number is the count.
    Fetch,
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
    SetMark,
    GoToMark,
    AppendArgument,
    Complete,
    Search,
    SearchAgain,
    PutPrevious,
    OpenRow,
    Visual,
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
    DeleteOrList,
    LowercaseKey,
    NamedFunction,
    SkipSequence,
}

/// What is done with the completions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    Insert,
    List,
    InsertAll,
    InsertInBraces,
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
    /// The words of earlier commands.
    History,
}

/// The functions that need the shell or the whole screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShellAction {
    Complete(Offer, Subject),
    ClearScreen,
    CorrectSpelling,
    /// What `bind` prints for this option; with a count, for its small letter.
    Dump(u8),
    EditAndRun,
    ExpandAliases,
    ExpandHistory,
    ExpandHistoryAndAliases,
    ExpandLine,
    ExpandTilde,
    MagicSpace,
    ReadInputrc,
    Redraw,
    ScreenRow(Direction),
    ShowMacro,
    ShowVersion,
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
        // Letter case counts only between such as `vi-bword` and `vi-bWord`.
        let known = FUNCTIONS
            .iter()
            .filter(|it| it.0.as_bytes().eq_ignore_ascii_case(name));
        known
            .max_by_key(|it| it.0.as_bytes() == name)
            .map(|it| it.1)
    }
}

#[rustfmt::skip]
pub const FUNCTIONS: &[(&str, Function)] = {
    use self::{Control as C, Edit as E, ShellAction as X, Recall as R, Vi as V};
    use Function::{Control, Copy, Edit, ShellAction, Kill, Move, Recall, Vi};
    use Motion::*;
    use Direction::{Backward, Forward};
    use WordKind::{Big, ByKey, Path, Plain, Shell};
    use {Offer::*, Subject::*};
    &[
        ("abort", Control(C::Abort)),
        ("accept-line", Control(C::Accept)),
        ("alias-expand-line", ShellAction(X::ExpandAliases)),
        ("backward-byte", Move(Byte(Backward))),
        ("backward-char", Move(Character(Backward))),
        ("backward-delete-char", Edit(E::Delete(Backward))),
        ("backward-kill-line", Kill(LineEdge(Backward))),
        ("backward-kill-word", Kill(Word(Plain, Backward))),
        ("backward-word", Move(Word(Plain, Backward))),
        ("bash-vi-complete", Vi(V::Complete)),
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
        ("complete-into-braces", ShellAction(X::Complete(InsertInBraces, File))),
        ("complete-username", ShellAction(X::Complete(Insert, User))),
        ("complete-variable", ShellAction(X::Complete(Insert, Variable))),
        ("copy-backward-word", Copy(Word(Plain, Backward))),
        ("copy-forward-word", Copy(Word(Plain, Forward))),
        ("copy-region-as-kill", Copy(Mark)),
        ("dabbrev-expand", ShellAction(X::Complete(Cycle(Forward), History))),
        ("delete-char", Edit(E::Delete(Forward))),
        ("delete-char-or-list", Control(C::DeleteOrList)),
        ("delete-horizontal-space", Edit(E::DeleteBlanks)),
        ("digit-argument", Control(C::Digit)),
        ("display-shell-version", ShellAction(X::ShowVersion)),
        ("do-lowercase-version", Control(C::LowercaseKey)),
        ("down-line-or-history", Recall(R::RowOrStep(Forward))),
        ("down-line-or-search", Recall(R::RowOrPrefix(Forward))),
        ("downcase-word", Edit(E::Downcase)),
        ("dump-functions", ShellAction(X::Dump(b'P'))),
        ("dump-macros", ShellAction(X::Dump(b'S'))),
        ("dump-variables", ShellAction(X::Dump(b'V'))),
        ("dynamic-complete-history", ShellAction(X::Complete(Insert, History))),
        ("edit-and-execute-command", ShellAction(X::EditAndRun)),
        ("emacs-editing-mode", Control(C::EmacsMode)),
        ("end-kbd-macro", Control(C::StopRecording)),
        ("end-of-history", Recall(R::Edge(Forward))),
        ("end-of-line", Move(LineEdge(Forward))),
        ("exchange-point-and-mark", Edit(E::SwapMark)),
        ("execute-named-command", Control(C::NamedFunction)),
        ("fetch-history", Recall(R::Fetch)),
        ("forward-backward-delete-char", Edit(E::DeleteEitherWay)),
        ("forward-byte", Move(Byte(Forward))),
        ("forward-char", Move(Character(Forward))),
        ("forward-search-history", Recall(R::Search(Forward))),
        ("forward-word", Move(Word(Plain, Forward))),
        ("glob-complete-word", ShellAction(X::Complete(Insert, Glob))),
        ("glob-expand-word", ShellAction(X::Complete(InsertAll, Glob))),
        ("glob-list-expansions", ShellAction(X::Complete(List, Glob))),
        ("history-and-alias-expand-line", ShellAction(X::ExpandHistoryAndAliases)),
        ("history-expand-line", ShellAction(X::ExpandHistory)),
        ("history-search-backward", Recall(R::ByPrefix(Backward))),
        ("history-search-forward", Recall(R::ByPrefix(Forward))),
        ("history-substring-search-backward", Recall(R::BySubstring(Backward))),
        ("history-substring-search-forward", Recall(R::BySubstring(Forward))),
        ("insert-comment", Control(C::Comment)),
        ("insert-completions", ShellAction(X::Complete(InsertAll, Any))),
        ("insert-last-argument", Recall(R::LastArgument)),
        ("insert-newline", Edit(E::OpenRow)),
        ("kill-line", Kill(LineEdge(Forward))),
        ("kill-region", Kill(Mark)),
        ("kill-whole-line", Edit(E::KillLine)),
        ("kill-word", Kill(Word(Plain, Forward))),
        ("magic-space", ShellAction(X::MagicSpace)),
        ("menu-complete", ShellAction(X::Complete(Cycle(Forward), Any))),
        ("menu-complete-backward", ShellAction(X::Complete(Cycle(Backward), Any))),
        ("next-history", Recall(R::Step(Forward))),
        ("next-screen-line", ShellAction(X::ScreenRow(Forward))),
        ("non-incremental-forward-search-history", Recall(R::Search(Forward))),
        ("non-incremental-forward-search-history-again", Recall(R::SearchAgain(Forward))),
        ("non-incremental-reverse-search-history", Recall(R::Search(Backward))),
        ("non-incremental-reverse-search-history-again", Recall(R::SearchAgain(Backward))),
        ("old-menu-complete", ShellAction(X::Complete(Cycle(Forward), Any))),
        ("operate-and-get-next", Recall(R::AcceptAndNext)),
        ("overwrite-mode", Edit(E::Overwrite)),
        ("possible-command-completions", ShellAction(X::Complete(List, Command))),
        ("possible-completions", ShellAction(X::Complete(List, Any))),
        ("possible-filename-completions", ShellAction(X::Complete(List, File))),
        ("possible-hostname-completions", ShellAction(X::Complete(List, Host))),
        ("possible-username-completions", ShellAction(X::Complete(List, User))),
        ("possible-variable-completions", ShellAction(X::Complete(List, Variable))),
        ("previous-history", Recall(R::Step(Backward))),
        ("previous-screen-line", ShellAction(X::ScreenRow(Backward))),
        ("print-last-kbd-macro", ShellAction(X::ShowMacro)),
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
        ("shell-transpose-words", Edit(E::TransposeWords(Shell))),
        ("skip-csi-sequence", Control(C::SkipSequence)),
        ("spell-correct-word", ShellAction(X::CorrectSpelling)),
        ("start-kbd-macro", Control(C::StartRecording)),
        ("tab-insert", Edit(E::TabInsert)),
        ("tilde-expand", ShellAction(X::ExpandTilde)),
        ("transpose-chars", Edit(E::TransposeCharacters)),
        ("transpose-words", Edit(E::TransposeWords(Plain))),
        ("undo", Edit(E::Undo)),
        ("universal-argument", Control(C::TimesFour)),
        ("unix-filename-rubout", Kill(Word(Path, Backward))),
        ("unix-line-discard", Kill(LineEdge(Backward))),
        ("unix-word-rubout", Kill(Word(Big, Backward))),
        ("up-line-or-history", Recall(R::RowOrStep(Backward))),
        ("up-line-or-search", Recall(R::RowOrPrefix(Backward))),
        ("upcase-word", Edit(E::Upcase)),
        ("vi-append-eol", Vi(V::AppendAtEnd)),
        ("vi-append-mode", Vi(V::Append)),
        ("vi-arg-digit", Control(C::Digit)),
        ("vi-bWord", Move(Word(Big, Backward))),
        ("vi-back-to-indent", Move(FirstPrinting)),
        ("vi-backward-bigword", Move(Word(Big, Backward))),
        ("vi-backward-word", Move(Word(WordKind::Vi, Backward))),
        ("vi-bword", Move(Word(WordKind::Vi, Backward))),
        ("vi-change-case", Vi(V::ChangeCase)),
        ("vi-change-char", Vi(V::ChangeCharacter)),
        ("vi-change-to", Vi(V::Change)),
        ("vi-char-search", Vi(V::Find)),
        ("vi-column", Move(Column)),
        ("vi-complete", Vi(V::Complete)),
        ("vi-delete", Kill(Character(Forward))),
        ("vi-delete-to", Vi(V::Delete)),
        ("vi-eWord", Move(WordEnd(Big))),
        ("vi-edit-and-execute-command", ShellAction(X::EditAndRun)),
        ("vi-editing-mode", Control(C::ViMode)),
        ("vi-end-bigword", Move(WordEnd(Big))),
        ("vi-end-word", Move(WordEnd(ByKey))),
        ("vi-eof-maybe", Control(C::Accept)),
        ("vi-eword", Move(WordEnd(WordKind::Vi))),
        ("vi-fWord", Move(NextWordStart(Big))),
        ("vi-fetch-history", Recall(R::Fetch)),
        ("vi-first-print", Move(FirstPrinting)),
        ("vi-forward-bigword", Move(NextWordStart(Big))),
        ("vi-forward-word", Move(NextWordStart(WordKind::Vi))),
        ("vi-fword", Move(NextWordStart(WordKind::Vi))),
        ("vi-goto-mark", Vi(V::GoToMark)),
        ("vi-insert-beg", Vi(V::InsertAtStart)),
        ("vi-insertion-mode", Vi(V::Insert)),
        ("vi-match", Move(MatchingBracket)),
        ("vi-movement-mode", Vi(V::CommandMode)),
        ("vi-next-word", Move(NextWordStart(ByKey))),
        ("vi-open-line", Vi(V::OpenRow)),
        ("vi-prev-word", Move(Word(ByKey, Backward))),
        ("vi-put", Vi(V::Put)),
        ("vi-redo", Vi(V::Repeat)),
        ("vi-replace", Vi(V::Overstrike)),
        ("vi-rubout", Kill(Character(Backward))),
        ("vi-search", Vi(V::Search)),
        ("vi-search-again", Vi(V::SearchAgain)),
        ("vi-set-mark", Vi(V::SetMark)),
        ("vi-subst", Vi(V::Substitute)),
        ("vi-tilde-expand", ShellAction(X::ExpandTilde)),
        ("vi-undo", Edit(E::Undo)),
        ("vi-unix-word-rubout", Kill(Word(WordKind::Vi, Backward))),
        ("vi-visual-mode", Vi(V::Visual)),
        ("vi-yank-arg", Vi(V::AppendArgument)),
        ("vi-yank-pop", Vi(V::PutPrevious)),
        ("vi-yank-to", Vi(V::Yank)),
        ("yank", Edit(E::Yank)),
        ("yank-last-arg", Recall(R::LastArgument)),
        ("yank-nth-arg", Recall(R::NthArgument)),
        ("yank-pop", Edit(E::YankPop)),
    ]
};
