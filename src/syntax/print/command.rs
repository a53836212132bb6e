//! Printing commands.

use super::Printer;
use crate::syntax::ast::{
    ArithmeticFor, ArmEnding, Case, Command, CommandKind, Condition, Connector,
    ForEach, Function, List, Node, Pipeline, Timing,
};
use crate::sys::stack;
use crate::text::append;

fn ends_in_background(list: &[Node]) -> bool {
    list.last()
        .is_some_and(|last| matches!(last.kind, CommandKind::Background(_)))
}

impl Printer {
    pub(super) fn command(&mut self, command: &Command) {
        let start = self.out.len();
        stack::with_room(|| self.command_kind(&command.kind));
        for redirect in &command.redirects {
            self.text(if self.out.len() > start { " " } else { "" });
            self.redirect(redirect);
        }
    }

    fn command_kind(&mut self, kind: &CommandKind) {
        match kind {
            CommandKind::Simple(simple) => {
                self.separated(&simple.assignments, " ", Self::assignment);
                self.text(
                    if simple.assignments.is_empty() || simple.words.is_empty()
                    {
                        ""
                    } else {
                        " "
                    },
                );
                self.separated(&simple.words, " ", |printer, word| {
                    printer.parts(&word.parts)
                });
            }
            CommandKind::Pipeline(pipeline) => self.pipeline(pipeline),
            CommandKind::AndOr(first, rest) => {
                self.command(first);
                for (connector, command) in rest {
                    self.text(match connector {
                        Connector::And => " && ",
                        Connector::Or => " || ",
                    });
                    if self.flush_documents() {
                        self.text(" ");
                    }
                    self.command(command);
                }
            }
            CommandKind::Background(command) => {
                self.command(command);
                self.text(" &");
            }
            CommandKind::Group(body) => self.group(body),
            CommandKind::Subshell(body) => {
                self.text("( ");
                self.list(&body.commands);
                self.flush_documents();
                self.follows_heredoc = false;
                self.text(" )");
            }
            CommandKind::If(choice) => {
                self.if_command(&choice.branches, choice.otherwise.as_ref())
            }
            CommandKind::Loop(repeat) => {
                self.text(if repeat.is_until { "until " } else { "while " });
                self.test(&repeat.condition, "do");
                self.block(&repeat.body, "done");
            }
            CommandKind::For(each) => self.for_each("for", each),
            CommandKind::Select(each) => self.for_each("select", each),
            CommandKind::ArithmeticFor(repeat) => self.arithmetic_for(repeat),
            CommandKind::Case(case) => self.case(case),
            CommandKind::Arithmetic(arithmetic) => {
                self.enclosed("((", &arithmetic.parts, "))")
            }
            CommandKind::Conditional(condition) => {
                self.text("[[ ");
                self.condition(condition);
                self.text(" ]]");
            }
            CommandKind::Function(function) => {
                self.text("function ");
                self.function(function);
            }
            CommandKind::Coprocess(coprocess) => {
                self.text("coproc ");
                match &coprocess.name {
                    Some(name) => self.enclosed("", &name.parts, " "),
                    // Before a simple command the name would read as the command.
                    None if matches!(
                        coprocess.body.kind,
                        CommandKind::Simple(_)
                    ) => {}
                    None => self.text("COPROC "),
                }
                self.command(&coprocess.body);
            }
        }
    }

    /// The commands after `if` or `while`, and the word that follows them.
    fn test(&mut self, commands: &[Node], keyword: &str) {
        self.terminated(commands);
        if self.out.ends_with(b"\n") {
            self.follows_heredoc = false;
            self.indentation();
        } else {
            self.text(" ");
        }
        self.text(keyword);
    }

    fn pipeline(&mut self, pipeline: &Pipeline) {
        self.text(match pipeline.timing {
            Some(Timing::Default) => "time ",
            Some(Timing::Portable) => "time -p ",
            None if pipeline.stages.is_empty() && !pipeline.is_negated => {
                "! ! "
            }
            None => "",
        });
        self.text(if pipeline.is_negated { "! " } else { "" });
        for (index, stage) in pipeline.stages.iter().enumerate() {
            if index > 0 {
                self.text(" |");
                let gap = if self.flush_documents() { "  " } else { " " };
                self.text(gap);
            }
            self.command(stage);
        }
    }

    pub(super) fn list(&mut self, list: &[Node]) {
        for (index, command) in list.iter().enumerate() {
            if index > 0 {
                self.separate(&list[index - 1]);
            }
            self.command(command);
        }
    }

    /// What stands between `previous` and the next command of its list.
    fn separate(&mut self, previous: &Command) {
        let has_documents = self.flush_documents();
        if matches!(previous.kind, CommandKind::Background(_)) {
            self.text(if has_documents { "  " } else { " " });
        } else if self.is_in_function {
            if !has_documents && !std::mem::take(&mut self.follows_heredoc) {
                self.text(";");
            }
            self.line("");
        } else if self.keeps_newlines && previous.ends_line {
            self.text(
                "
",
            );
        } else {
            self.text(if has_documents { " " } else { "; " });
        }
    }

    fn terminated(&mut self, list: &[Node]) {
        self.list(list);
        if !self.flush_documents() && !ends_in_background(list) {
            self.text(";");
        }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.indent += 1;
        self.line("");
        print(self);
        self.indent -= 1;
    }

    fn block(&mut self, body: &[Node], closer: &str) {
        self.indented(|printer| printer.terminated(body));
        self.line(closer);
    }

    fn group(&mut self, body: &[Node]) {
        self.text("{ ");
        if self.is_in_function {
            self.indented(|printer| printer.list(body));
            self.line("}");
        } else {
            self.terminated(body);
            self.text(" }");
        }
        self.follows_heredoc = false;
    }

    /// bash shows `elif` as an `if` inside `else`. A chain too long to be
    /// read back that way keeps its `elif`.
    fn if_command(
        &mut self,
        branches: &[(List, List)],
        otherwise: Option<&List>,
    ) {
        const LONGEST_NESTED: usize = 100;
        let flat = if branches.len() > LONGEST_NESTED {
            branches.len()
        } else {
            1
        };
        let (shown, nested) = branches.split_at(flat);
        for (index, (condition, body)) in shown.iter().enumerate() {
            if index == 0 {
                self.text("if ")
            } else {
                self.line("elif ")
            }
            self.test(condition, "then");
            self.indented(|printer| printer.terminated(body));
        }
        if !nested.is_empty() {
            self.line("else");
            self.indented(|printer| printer.if_command(nested, otherwise));
            self.text(";");
        } else if let Some(body) = otherwise {
            self.line("else");
            self.indented(|printer| printer.terminated(body));
        }
        self.line("fi");
    }

    pub(super) fn for_heading(&mut self, keyword: &str, each: &ForEach) {
        append!(&mut self.out, keyword, " ", each.variable, " in ");
        match &each.words {
            Some(words) => self.separated(words, " ", |printer, word| {
                printer.parts(&word.parts)
            }),
            None => self.text("\"$@\""),
        }
    }

    fn for_each(&mut self, keyword: &str, each: &ForEach) {
        self.for_heading(keyword, each);
        self.text(";");
        self.line("do");
        self.block(&each.body, "done");
    }

    fn arithmetic_for(&mut self, repeat: &ArithmeticFor) {
        self.text("for ((");
        self.separated(
            &[&repeat.start, &repeat.test, &repeat.step],
            "; ",
            |printer, section| {
                if section.is_blank() {
                    printer.text("1")
                } else {
                    printer.parts(&section.parts)
                }
            },
        );
        self.text("))");
        self.line("do");
        self.block(&repeat.body, "done");
    }

    pub(super) fn case_heading(&mut self, case: &Case) {
        self.enclosed("case ", &case.subject.parts, " in ");
    }

    fn case(&mut self, case: &Case) {
        self.case_heading(case);
        for arm in &case.arms {
            self.indented(|printer| {
                let looks_like_end =
                    super::parts(&arm.patterns[0].parts) == b"esac";
                printer.text(if looks_like_end { "(" } else { "" });
                printer.separated(&arm.patterns, " | ", |printer, pattern| {
                    printer.parts(&pattern.parts)
                });
                printer.text(")");
                if arm.body.is_empty() {
                    printer.text("\n")
                } else {
                    printer.indented(|printer| printer.list(&arm.body))
                }
                printer.line(match arm.ending {
                    ArmEnding::Stop => ";;",
                    ArmEnding::FallThrough => ";&",
                    ArmEnding::TestNext => ";;&",
                });
            });
        }
        self.line("esac");
    }

    fn condition(&mut self, condition: &Condition) {
        stack::with_room(|| match condition {
            Condition::Unary(letter, operand) => {
                append!(&mut self.out, "-", letter, " ");
                self.parts(operand);
            }
            Condition::Binary {
                left,
                spelling,
                right,
                ..
            } => {
                self.parts(left);
                append!(&mut self.out, " ", spelling, " ");
                self.parts(&right.parts);
            }
            Condition::Not(inner) => {
                self.text("! ");
                self.condition(inner);
            }
            Condition::Parenthesized(inner) => {
                self.text("( ");
                self.condition(inner);
                self.text(" )");
            }
            Condition::All(items) => {
                self.separated(items, " && ", Self::condition)
            }
            Condition::Any(items) => {
                self.separated(items, " || ", Self::condition)
            }
        });
    }

    pub(super) fn function(&mut self, function: &Function) {
        append!(&mut self.out, function.name, " () ");
        self.line("");
        self.function_body(&function.body);
    }

    /// Any body is shown in braces.
    pub(super) fn function_body(&mut self, body: &Node) {
        let was_in_function = std::mem::replace(&mut self.is_in_function, true);
        let start = self.out.len();
        match body.kind {
            CommandKind::Group(_) => self.command(body),
            _ => self.group(std::slice::from_ref(body)),
        }
        // An exported function's first command follows the brace.
        if self.is_compact && !was_in_function {
            self.out.remove(start + "{ ".len());
        }
        self.is_in_function = was_in_function;
    }
}
