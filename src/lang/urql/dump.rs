//! `--dump`.

use super::load::{Char, Content, Line, Node, text_of};
use crate::source::LineColumn;
use crate::syntax::dump::Json;

pub fn json(lines: &[Line]) -> Json {
    Json::of_lines("urql", lines, |json, line| {
        let location = location_of(line.characters);
        match &line.content {
            Content::Label(name) => json
                .node("Label", location, |json| json.key("Name").string(name)),
            Content::Code(nodes) => {
                json.node("Code", location, |json| write_nodes(json, nodes))
            }
        }
    })
}

fn write_nodes(json: &mut Json, nodes: &[Node]) {
    json.key("Nodes").array(nodes, |json, node| match node {
        Node::Text(text) => json.node("String", location_of(text), |json| {
            json.key("Text").string(&text_of(text));
        }),
        Node::Substitution(inner) => {
            json.node("Substitution", inner.location, |json| {
                json.key("Modifier")
                    .string(&format!("{:?}", inner.modifier));
                write_nodes(json, &inner.nodes);
            })
        }
    });
}

fn location_of(characters: &[Char]) -> [LineColumn; 2] {
    [characters[0].place, characters[characters.len() - 1].place]
}
