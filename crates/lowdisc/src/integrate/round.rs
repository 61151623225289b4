//! Independent randomisations of one design, side by side.

use super::estimate::{PointKind, Scheme};
use super::tally::Sums;
use crate::space::RuleDesign;
use crate::{Design, Error, Generator, parallel};

/// The most copies of one design. They bound the memory of the tallies.
pub(super) const MOST_COPIES: u64 = 1 << 12;

/// How the rows of a design are read.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The length of an element's row.
    pub(super) len: usize,
    /// If a weight follows each row, the rule's number of points, which scales their mean to 1.
    rule_count: Option<f64>,
}

impl Layout {
    /// Appends `count` elements from index `first` to `rows`, and their weights to `weights`.
    pub(super) fn read(
        self,
        generator: &mut dyn Generator,
        (first, count): (u64, usize),
        rows: &mut Vec<f64>,
        weights: &mut Vec<f64>,
    ) -> Result<(), Error> {
        let (start, stride) = (rows.len(), self.len + usize::from(self.rule_count.is_some()));
        rows.resize(start + count * stride, 0.0);
        if stride > 0 {
            generator.fill(first, &mut rows[start..])?;
        }
        let Some(scale) = self.rule_count else {
            weights.resize(weights.len() + count, 1.0);
            return Ok(());
        };
        let own = &mut rows[start..];
        for i in 0..count {
            weights.push(own[i * stride + self.len] * scale);
            // A loop, since a call to move a few numbers would cost more than they do.
            for j in 0..self.len {
                own[i * self.len + j] = own[i * stride + j];
            }
        }
        rows.truncate(start + count * self.len);
        Ok(())
    }
}

/// One randomisation, and its sums so far.
pub(super) struct Replicate {
    pub(super) generator: Box<dyn Generator>,
    pub(super) sums: Sums,
}

pub(super) struct Round {
    design: Design,
    kind: PointKind,
    pub(super) layout: Layout,
    /// Whether each copy is the whole of a finite space, so that their agreement is no accident.
    pub(super) is_whole_space: bool,
    pub(super) copies: Vec<Replicate>,
}

impl Round {
    /// No copies yet of a design with equal weights.
    pub(super) fn new(design: Design, kind: PointKind, len: usize) -> Self {
        let layout = Layout { len, rule_count: None };
        Self { design, kind, layout, is_whole_space: false, copies: Vec::new() }
    }

    pub(super) fn of_rule(rule: &RuleDesign) -> Self {
        Self {
            layout: Layout { len: rule.len, rule_count: Some(rule.count as f64) },
            is_whole_space: rule.degree == u32::MAX,
            ..Self::new(rule.rows.clone(), PointKind::Rule, rule.len)
        }
    }

    /// Adds a copy for each seed.
    pub(super) fn add_copies(&mut self, seeds: Vec<u64>) -> Result<(), Error> {
        // A generator of short rows is made in less time than it takes to wake a thread.
        const LONG: usize = 256;
        let copy =
            |seed| Ok(Replicate { generator: self.design.generator(seed)?, sums: Sums::new(seed) });
        let copies = parallel::map_if(self.layout.len >= LONG, seeds, copy);
        self.copies.extend(copies.into_iter().collect::<Result<Vec<_>, Error>>()?);
        Ok(())
    }

    pub(super) fn width(&self) -> u64 {
        self.copies.len() as u64
    }

    /// The points that all copies have evaluated.
    pub(super) fn points(&self) -> u64 {
        self.copies.iter().map(|copy| copy.sums.count).sum()
    }

    pub(super) fn scheme(&self) -> Scheme {
        Scheme {
            kind: self.kind,
            copies: self.width(),
            points_per_copy: self.points() / self.width(),
        }
    }
}
