//! Lifts metadata attachments. Their kinds and nodes are only in the text.

use itertools::Itertools;

use super::Lifter;
use crate::ir::{Metadata, MetadataKind, MetadataValue, TbaaTag};
use crate::llvm::ffi::Value;
use crate::llvm::lexer::{self, Kind};

/// A deeper tree of types is not read.
const MAX_DEPTH: usize = 64;

impl<'m> Lifter<'m> {
    /// `line` ends with the attachments, each printed as `, !kind !node`.
    pub(super) fn metadata(&self, instruction: Value<'m>, line: &str) -> Vec<Metadata> {
        if !instruction.has_metadata() {
            return Vec::new();
        }
        let kinds: Vec<_> = (lexer::tokens(line).tuple_windows())
            .filter(|(comma, kind, node)| {
                comma.text == "," && kind.kind == Kind::Metadata && node.kind == Kind::Metadata
            })
            .collect();
        let ends = kinds.iter().skip(1).map(|(comma, ..)| comma.start).chain([line.len()]);
        let fingerprints = &self.module.fingerprints;
        let lift = |((_, kind, node), end): (&(lexer::Token, lexer::Token, lexer::Token), usize)| {
            let name = kind.name();
            let numbers =
                instruction.attachment_operands(&name).into_iter().filter_map(|operand| self.bits(operand));
            let digest = fingerprints.of_attachment(self.listing, &name, &line[node.start..end], &self.twins);
            let mut metadata = Metadata::new(MetadataKind::named(&name), numbers.collect(), digest);
            metadata.value = self.node_value(&metadata.kind(), node.text).unwrap_or_default();
            metadata
        };
        kinds.iter().zip(ends).map(lift).collect()
    }

    /// The last token of each operand of a numbered node.
    fn operands(&self, node: &str) -> Option<Vec<&'m str>> {
        let tokens = lexer::tokens(self.listing.text_of(self.listing.entity(node)?))
            .map(|token| token.text)
            .collect_vec();
        let inside = tokens.get(tokens.iter().position(|&token| token == "{")? + 1..tokens.len() - 1)?;
        Some(inside.split(|&token| token == ",").filter_map(|operand| operand.last().copied()).collect())
    }

    fn is_node(&self, operand: &str) -> bool {
        operand.starts_with('!') && self.listing.entity(operand).is_some()
    }

    fn digest(&self, node: &str) -> u128 {
        self.module.fingerprints.of_attachment(self.listing, "", node, &self.twins)
    }

    fn node_value(&self, kind: &MetadataKind, node: &str) -> Option<MetadataValue> {
        let nodes = |node| Some(self.operands(node)?.into_iter().filter(|operand| self.is_node(operand)));
        let group = |node: &str| (self.digest(node), 0);
        Some(MetadataValue::Members(match kind {
            MetadataKind::Tbaa => return Some(MetadataValue::Tbaa(self.tbaa_tag(node)?.into())),
            MetadataKind::AliasScope | MetadataKind::NoAlias => {
                let scope = |scope| Some((self.digest(scope), self.digest(self.operands(scope)?.get(1)?)));
                nodes(node)?.map(scope).collect::<Option<_>>()?
            }
            // The node is one group, or a list of them.
            MetadataKind::AccessGroup | MetadataKind::ParallelLoopAccess => {
                nodes(node)?.map(group).chain([group(node)]).collect()
            }
            MetadataKind::Loop => {
                let is_parallel = |property: &&str| {
                    self.operands(property)
                        .is_some_and(|it| it.first() == Some(&"\"llvm.loop.parallel_accesses\""))
                };
                nodes(node)?
                    .filter(is_parallel)
                    .filter_map(nodes)
                    .flatten()
                    .map(group)
                    .chain([group(node)])
                    .collect()
            }
            _ => return None,
        }))
    }

    /// `None` for the newer format, whose types begin with their parents.
    fn tbaa_tag(&self, node: &str) -> Option<TbaaTag> {
        let tag = self.operands(node)?;
        let (mut ty, mut offset, mut path) = (*tag.first()?, tag.get(2)?.parse::<u64>().ok()?, Vec::new());
        while path.len() < MAX_DEPTH {
            path.push((self.digest(ty), offset));
            let operands = self.operands(ty)?;
            if operands.first().is_some_and(|&first| first != ty && self.is_node(first)) {
                return None;
            }
            let fields =
                operands.get(1..).unwrap_or_default().chunks(2).filter(|field| self.is_node(field[0]));
            let starts = fields
                .map(|field| (field[0], field.get(1).and_then(|start| start.parse().ok()).unwrap_or(0)));
            match starts.rev().find(|&(_, start)| start <= offset) {
                Some((member, start)) => (ty, offset) = (member, offset - start),
                None => {
                    return (offset == 0)
                        .then(|| TbaaTag { path, is_constant: tag.get(3).is_some_and(|&it| it != "0") });
                }
            }
        }
        None
    }
}
