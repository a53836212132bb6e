//! Commands as JSON.

use super::{Json, Tree, optional, text};

use crate::syntax::ast::{
    ArmEnding, Case, CommandKind, Condition, Connector, Descriptor, Node,
    Redirect,
};

fn type_of(kind: &CommandKind) -> &'static str {
    match kind {
        CommandKind::Simple(_) => "Command",
        CommandKind::Pipeline(_) => "Pipeline",
        CommandKind::AndOr(..) => "AndOr",
        CommandKind::Background(_) => "Background",
        CommandKind::Group(_) => "Group",
        CommandKind::Subshell(_) => "Subshell",
        CommandKind::If(_) => "If",
        CommandKind::Loop(repeated) if repeated.is_until => "Until",
        CommandKind::Loop(_) => "While",
        CommandKind::For(_) => "For",
        CommandKind::Select(_) => "Select",
        CommandKind::ArithmeticFor(_) => "ArithmeticFor",
        CommandKind::Case(_) => "Case",
        CommandKind::Arithmetic(_) => "Arithmetic",
        CommandKind::Conditional(_) => "Conditional",
        CommandKind::Function(_) => "Function",
        CommandKind::Coprocess(_) => "Coprocess",
    }
}

impl Tree<'_> {
    pub(super) fn list(&self, json: &mut Json, commands: &[Node]) {
        json.array(commands, |json, node| self.command(json, node));
    }

    fn command(&self, json: &mut Json, node: &Node) {
        self.node(json, type_of(&node.kind), node.span, |json| {
            self.fields(json, &node.kind);
            json.key("Redirects")
                .array(&node.redirects, |json, redirect| {
                    self.redirect(json, redirect)
                });
        });
    }

    fn fields(&self, json: &mut Json, kind: &CommandKind) {
        match kind {
            CommandKind::Simple(simple) => {
                json.key("Assignments")
                    .array(&simple.assignments, |json, assignment| {
                        self.assignment(json, assignment)
                    });
                self.words(json.key("Words"), &simple.words);
            }
            CommandKind::Pipeline(pipeline) => {
                json.key("Negated").bare(pipeline.is_negated);
                json.key("Timed").bare(pipeline.timing.is_some());
                self.list(json.key("Commands"), &pipeline.stages);
            }
            CommandKind::AndOr(first, rest) => {
                json.key("Commands").array(
                    [first].into_iter().chain(rest.iter().map(|link| &link.1)),
                    |json, node| self.command(json, node),
                );
                json.key("Operators").array(rest, |json, link| {
                    json.string(if link.0 == Connector::And {
                        "&&"
                    } else {
                        "||"
                    })
                });
            }
            CommandKind::Background(command) => {
                self.command(json.key("Command"), command)
            }
            CommandKind::Group(body) => self.list(json.key("Body"), body),
            CommandKind::Subshell(body) => {
                self.list(json.key("Body"), &body.commands)
            }
            CommandKind::If(command) => {
                json.key("Branches").array(
                    &command.branches,
                    |json, (condition, body)| {
                        json.object(|json| {
                            self.list(json.key("Condition"), condition);
                            self.list(json.key("Body"), body);
                        })
                    },
                );
                optional(
                    json.key("Else"),
                    command.otherwise.as_ref(),
                    |json, body| self.list(json, body),
                );
            }
            CommandKind::Loop(command) => {
                self.list(json.key("Condition"), &command.condition);
                self.list(json.key("Body"), &command.body);
            }
            CommandKind::For(each) | CommandKind::Select(each) => {
                text(json.key("Name"), &each.variable);
                optional(
                    json.key("Words"),
                    each.words.as_ref(),
                    |json, words| self.words(json, words),
                );
                self.list(json.key("Body"), &each.body);
            }
            CommandKind::ArithmeticFor(command) => {
                for (key, expression) in [
                    ("Start", &command.start),
                    ("Test", &command.test),
                    ("Step", &command.step),
                ] {
                    self.parts(json.key(key), &expression.parts);
                }
                self.list(json.key("Body"), &command.body);
            }
            CommandKind::Case(case) => self.case(json, case),
            CommandKind::Arithmetic(expression) => {
                self.parts(json.key("Expression"), &expression.parts)
            }
            CommandKind::Conditional(condition) => {
                self.condition(json.key("Test"), condition)
            }
            CommandKind::Function(function) => {
                text(json.key("Name"), &function.name);
                self.command(json.key("Command"), &function.body);
            }
            CommandKind::Coprocess(coprocess) => {
                optional(
                    json.key("Name"),
                    coprocess.name.as_ref(),
                    |json, name| self.word(json, name),
                );
                self.command(json.key("Command"), &coprocess.body);
            }
        }
    }

    fn case(&self, json: &mut Json, case: &Case) {
        self.word(json.key("Word"), &case.subject);
        json.key("Arms").array(&case.arms, |json, arm| {
            json.object(|json| {
                json.key("Patterns").array(&arm.patterns, |json, pattern| {
                    self.parts(json, &pattern.parts)
                });
                self.list(json.key("Body"), &arm.body);
                json.key("Ending").string(match arm.ending {
                    ArmEnding::Stop => ";;",
                    ArmEnding::FallThrough => ";&",
                    ArmEnding::TestNext => ";;&",
                });
            })
        });
    }

    fn condition(&self, json: &mut Json, condition: &Condition) {
        let tests = |json: &mut Json, operator: &str, tests: &[Condition]| {
            json.key("Operator").string(operator);
            json.key("Tests")
                .array(tests, |json, test| self.condition(json, test));
        };
        json.object(|json| match condition {
            Condition::Unary(letter, operand) => {
                text(json.key("Operator"), &[b'-', *letter]);
                json.key("Operands")
                    .array([operand], |json, parts| self.parts(json, parts));
            }
            Condition::Binary {
                left,
                spelling,
                right,
                ..
            } => {
                text(json.key("Operator"), spelling);
                json.key("Operands")
                    .array([left, &right.parts], |json, parts| {
                        self.parts(json, parts)
                    });
            }
            Condition::Not(inner) => {
                tests(json, "!", std::slice::from_ref(inner))
            }
            Condition::Parenthesized(inner) => {
                tests(json, "()", std::slice::from_ref(inner))
            }
            Condition::All(terms) => tests(json, "&&", terms),
            Condition::Any(terms) => tests(json, "||", terms),
        });
    }

    fn redirect(&self, json: &mut Json, redirect: &Redirect) {
        self.node(json, "Redirect", redirect.span, |json| {
            match &redirect.descriptor {
                Descriptor::Variable(name) => {
                    text(json.key("Descriptor"), name)
                }
                _ => {
                    optional(json.key("Descriptor"), redirect.fd(), Json::bare)
                }
            }
            json.key("Operator").string(redirect.operator.text());
            self.word(json.key("Word"), &redirect.word);
            optional(
                json.key("Document"),
                redirect.document.as_ref(),
                |json, document| text(json, document.text()),
            );
        });
    }
}
