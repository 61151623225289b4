//! Which of a file's columns are the coordinates and the radius.

use crate::columns::{Column, ColumnKey};
use crate::error::{Fault, Place, Result};
use crate::names::{self, stem};
use crate::request::Request;
use crate::{memory, text};

/// The columns that a file has.
pub(crate) struct Offer {
    /// The names of the first columns. An empty one is no name.
    pub(crate) names: Vec<String>,
    /// For each column, whether it could be a coordinate or a radius that is not named as one.
    pub(crate) numeric: Vec<bool>,
    /// The columns of x, y and z, where the format says which they are.
    pub(crate) position: Option<[usize; 3]>,
    /// The column that tells each atom's element.
    pub(crate) element: Option<usize>,
}

/// The columns to read as numbers.
pub(crate) struct Choice {
    pub(crate) columns: Vec<Column>,
    /// Whether the last is the radius. Balls without one are atoms.
    pub(crate) has_radius: bool,
}

impl Offer {
    pub(crate) fn new(names: Vec<String>, numeric: Vec<bool>) -> Self {
        Self { names, numeric, position: None, element: None }
    }

    /// `width` numeric columns, the first of which have `names`.
    pub(crate) fn numbers(width: usize, names: &[&str]) -> Self {
        Self::new(names.iter().map(|&name| name.into()).collect(), vec![true; width])
    }

    /// For a format whose points have named attributes, which are never coordinates. `None` if
    /// the request leaves it to the names, and those do not even have x and y.
    pub(crate) fn of_cloud(names: &[&str], request: &Request) -> Result<Option<Self>> {
        let mut offer = Self::numbers(names.len(), names);
        if !offer.takes_every_number(request)? {
            return Ok(Some(offer));
        }
        offer.numeric = (0..names.len()).map(|index| offer.is_named(index, "x y")).collect();
        Ok(offer.has_all(&["x", "y"]).then_some(offer))
    }

    pub(crate) fn choose(&self, request: &Request) -> Result<Choice> {
        if request.radii.is_some() && self.element.is_none() {
            let cause = "radii by element need a molecule, or a table with a column of elements";
            return Err(Fault::options(cause.into()));
        }
        let (mut indices, radius) = if !request.keys.is_empty() {
            let mut indices = self.by_keys(&request.keys)?;
            // Atoms lie in space, so three columns beside their radii are all coordinates.
            let has_radius = request.balls && !(request.radii.is_some() && indices.len() == 3);
            let radius = indices.pop_if(|_| has_radius);
            (indices, radius.filter(|&radius| Some(radius) != self.element))
        } else if let Some(axes) = self.axes(request)? {
            let radius = request.balls.then(|| self.radius_beside(&axes)).transpose()?;
            (axes, radius.flatten())
        } else {
            self.every_number(request.balls)?
        };
        if indices.is_empty() {
            return Err(Fault::columns(
                "balls need at least two columns: the coordinates, then the radius".into(),
            ));
        }
        let radius = radius.filter(|_| !request.radii.as_ref().is_some_and(|r| r.ignores_column));
        indices.extend(radius);
        let columns = memory::collect(indices.into_iter().map(|i| self.column(i)), Place::File)?;
        Ok(Choice { columns, has_radius: radius.is_some() })
    }

    /// Whether it is the columns' content, and not their names, that decides.
    pub(crate) fn takes_every_number(&self, request: &Request) -> Result<bool> {
        Ok(request.keys.is_empty() && self.axes(request)?.is_none())
    }

    pub(crate) fn column(&self, index: usize) -> Column {
        let name = self.names.get(index).filter(|name| !name.is_empty()).cloned();
        Column { position: index + 1, name }
    }

    fn has_all(&self, stems: &[&str]) -> bool {
        stems.iter().all(|stem| (0..self.names.len()).any(|index| self.is_named(index, stem)))
    }

    fn is_named(&self, index: usize, list: &str) -> bool {
        self.names.get(index).is_some_and(|name| text::is_one_of(stem(name.as_bytes()), list))
    }

    fn by_keys(&self, keys: &[ColumnKey]) -> Result<Vec<usize>> {
        let width = self.numeric.len();
        let mut taken = vec![false; width];
        let find = |key: &ColumnKey| {
            let index = match key {
                ColumnKey::Name(name) => self.find(name)?,
                ColumnKey::Position(position) if (1..=width).contains(position) => position - 1,
                ColumnKey::Position(position) => {
                    let cause =
                        format!("there is no column {position}: they run from 1 to {width}");
                    return Err(Fault::columns(cause));
                }
            };
            if std::mem::replace(&mut taken[index], true) {
                return Err(Fault::columns(format!(
                    "column {} is chosen twice",
                    self.column(index)
                )));
            }
            Ok(index)
        };
        keys.iter().map(find).collect()
    }

    /// The one column with this name, by the strictest comparison that finds any.
    fn find(&self, wanted: &str) -> Result<usize> {
        let lower = wanted.to_lowercase();
        let comparisons: [&dyn Fn(&str) -> bool; 3] =
            [&|name| name == wanted, &|name| name.to_lowercase() == lower, &|name| {
                stem(name.as_bytes()).eq_ignore_ascii_case(wanted.as_bytes())
            }];
        let wanted = text::quote(wanted);
        for matches in comparisons {
            let mut found = (0..self.names.len()).filter(|&index| matches(&self.names[index]));
            match (found.next(), found.next()) {
                (Some(index), None) => return Ok(index),
                (Some(first), Some(second)) => {
                    return Err(Fault::columns(format!(
                        "columns {} and {} are both named {wanted}; choose the columns by position",
                        first + 1,
                        second + 1
                    )));
                }
                (None, _) => {}
            }
        }
        Err(Fault::columns(format!("no column is named {wanted}: {}", self.describe())))
    }

    fn describe(&self) -> String {
        const SHOWN: usize = 8;
        if self.names.is_empty() {
            let width = self.numeric.len();
            return format!("the file has no names, so choose by position, from 1 to {width}");
        }
        let names: Vec<String> = self.names.iter().take(SHOWN).map(text::quote).collect();
        let dots = if self.names.len() > SHOWN { ", ..." } else { "" };
        format!("the names are {}{dots}", names.join(", "))
    }

    /// The coordinates, if the format or the names say which they are.
    fn axes(&self, request: &Request) -> Result<Option<Vec<usize>>> {
        Ok(match self.position {
            _ if request.is_array => None,
            Some(position) => Some(position.into()),
            None if self.has_all(&["x", "y", "z"]) => {
                Some(vec![self.find("x")?, self.find("y")?, self.find("z")?])
            }
            None => names::axes(&self.names),
        })
    }

    /// Every numeric column as the coordinates, but for the radius of balls.
    fn every_number(&self, balls: bool) -> Result<(Vec<usize>, Option<usize>)> {
        let mut indices: Vec<usize> =
            (0..self.numeric.len()).filter(|&i| self.numeric[i]).collect();
        let Some(&last) = indices.last() else {
            return Err(Fault::columns("no column holds coordinates".into()));
        };
        let is_open = || {
            let before = indices.iter().rev().nth(1).map_or("", |&index| self.name(index));
            self.is_vague(last) || names::continues(before, self.name(last))
        };
        let radius = match self.named_radius() {
            _ if !balls => None,
            Some(radius) => Some(radius),
            None if self.element.is_some() && indices.len() == 3 => None,
            None if is_open() => Some(last),
            None => return Err(self.no_radius(Some(last))),
        };
        indices.retain(|&index| Some(index) != radius);
        Ok((indices, radius))
    }

    /// The radius that goes with these coordinates, or `None` if it must come from the elements.
    fn radius_beside(&self, axes: &[usize]) -> Result<Option<usize>> {
        let first = axes.iter().max().map_or(0, |last| last + 1);
        let mut after = (first..self.numeric.len()).filter(|&index| self.numeric[index]);
        let last = after.clone().next_back();
        match self.named_radius().or_else(|| after.rfind(|&index| self.is_vague(index))) {
            None if self.element.is_none() => Err(self.no_radius(last)),
            radius => Ok(radius),
        }
    }

    pub(crate) fn named_radius(&self) -> Option<usize> {
        let ranks = self.names.iter().map(|name| names::radius_rank(name)).zip(0..);
        let named = ranks.filter(|&(rank, _)| rank > 0).max().map(|(_, index)| index);
        let has_axes = || self.has_all(&["x", "y"]) || names::axes(&self.names).is_some();
        let short = || self.names.iter().rposition(|name| names::is_short_radius(name));
        named.or_else(|| short().filter(|_| has_axes() && !self.has_all(&["g", "b"])))
    }

    /// Whether a column's name leaves it open that it is the radius. Beside g and b, r is red.
    fn is_vague(&self, index: usize) -> bool {
        let (name, before) = (self.name(index), self.name(index.saturating_sub(1)));
        let is_colour = self.is_named(index, "r a") && self.has_all(&["g", "b"]);
        (names::is_vague(name) || names::follows_z(before, name)) && !is_colour
    }

    fn name(&self, index: usize) -> &str {
        self.names.get(index).map_or("", String::as_str)
    }

    fn no_radius(&self, last: Option<usize>) -> Fault {
        let cause = match last {
            Some(last) => format!("the name of column {} says that it is none", self.column(last)),
            None => "there is none beside the coordinates".to_owned(),
        };
        Fault::columns(format!(
            "balls need a radius, and {cause}; name a column radius, or choose the columns with \
             the radius last"
        ))
    }
}
