//! Collects the points of any format, with the checks that all of them share.

use crate::atoms::{Labels, water};
use crate::error::{Fault, Place, Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_NUMBERS};
use crate::offer::{Choice, Offer};
use crate::request::Request;
use crate::{Column, Format, Note, RadiiUsed, Shape, memory};

pub(crate) struct Points {
    request: Request,
    /// The columns to read: the coordinates, then any radius.
    columns: Vec<Column>,
    dimension: usize,
    /// The points that were pushed, with the missing ones.
    count: usize,
    coordinates: Vec<f64>,
    /// The file's own radii.
    radii: Option<Vec<f64>>,
    /// The column of the elements and each atom's label, where they are needed.
    atoms: Option<(Column, Labels)>,
    /// For each atom of the frames that have ended, whether it is water to be left out.
    is_water: Vec<bool>,
    /// A point with at least this many NaN coordinates is skipped as missing. With `None`, any
    /// NaN is an error.
    missing_from: Option<usize>,
    /// The number of missing points, and the place of the first.
    missing: Option<(usize, Place)>,
}

impl Points {
    pub(crate) fn new(offer: &Offer, request: &Request) -> Result<Self> {
        let Choice { columns, has_radius } = offer.choose(request)?;
        let by_element = request.balls && (!has_radius || request.radii.is_some());
        let element = offer.element.filter(|_| by_element || request.without_water);
        Ok(Self {
            request: request.clone(),
            dimension: columns.len() - usize::from(has_radius),
            columns,
            count: 0,
            coordinates: Vec::new(),
            radii: has_radius.then(Vec::new),
            atoms: element.map(|index| (offer.column(index), Labels::default())),
            is_water: Vec::new(),
            missing_from: None,
            missing: None,
        })
    }

    /// For a format whose points are x, y and z.
    pub(crate) fn in_space(request: &Request) -> Result<Self> {
        Self::new(&Offer::numbers(3, &["x", "y", "z"]), request)
    }

    /// Passes over a scanner's missing returns. In R³ one NaN marks them, as a depth camera may
    /// know x and y without z. Elsewhere every coordinate must be NaN.
    pub(crate) fn in_cloud(self) -> Self {
        Self { missing_from: Some(if self.is_in_space() { 1 } else { self.dimension }), ..self }
    }

    /// The same for a table. Unless it is a scan, a single NaN is a fault, as an empty cell is.
    pub(crate) fn in_table(self) -> Self {
        if self.request.is_scan {
            return self.in_cloud();
        }
        Self { missing_from: (!self.request.is_array).then_some(self.dimension), ..self }
    }

    /// Refuses missing points after all, in a file that turns out to have faces.
    pub(crate) fn require_all(&self) -> Result<()> {
        match self.missing {
            Some((_, place)) => invalid!(place, "the vertex is NaN, not finite numbers"),
            None => Ok(()),
        }
    }

    /// Checks that a later frame, whose columns are `offer`, has the same ones in use.
    pub(crate) fn require_layout(&self, offer: &Offer, place: Place) -> Result<()> {
        let has_elements = self.atoms.is_none() || offer.element.is_some();
        if !has_elements || offer.choose(&self.request)?.columns != self.columns {
            invalid!(
                place,
                "this frame has other columns than the first, so they cannot be joined"
            );
        }
        Ok(())
    }

    pub(crate) fn is_in_space(&self) -> bool {
        self.dimension == 3
    }

    /// The number of points so far, with the missing ones.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Whether pushing `row` would repeat the point at `index`.
    #[inline]
    pub(crate) fn equals(&self, index: usize, row: &[f64]) -> bool {
        let point = &self.coordinates[index * self.dimension..][..self.dimension];
        let radius = self.radii.as_ref().map(|radii| &radii[index]);
        point
            .iter()
            .chain(radius)
            .zip(&self.columns)
            .all(|(&x, column)| x == row[column.position - 1])
    }

    /// Adds a point from a row that has every column on offer.
    #[inline]
    pub(crate) fn push(&mut self, row: &[f64], place: Place) -> Result<()> {
        self.push_with(place, |column| Ok(row[column.position - 1]))
    }

    /// Adds a point, asking `value` for each column that is used.
    #[inline]
    pub(crate) fn push_with(
        &mut self,
        place: Place,
        mut value: impl FnMut(&Column) -> Result<f64>,
    ) -> Result<()> {
        self.count = limits::check(self.count as u64 + 1, MAX_COUNT, "points", place)?;
        let numbers = self.coordinates.len() + self.dimension;
        limits::check(numbers as u64, MAX_NUMBERS, "numbers", place)?;
        memory::reserve(&mut self.coordinates, self.dimension, place)?;
        for (index, column) in self.columns.iter().enumerate() {
            let x = value(column)?;
            if !x.is_finite() {
                let mut nans = 0;
                for column in &self.columns[..self.dimension] {
                    nans += usize::from(value(column)?.is_nan());
                }
                if self.missing_from.is_some_and(|fewest| nans >= fewest) {
                    self.coordinates.truncate(numbers - self.dimension);
                    self.missing.get_or_insert((0, place)).0 += 1;
                    return Ok(());
                }
                invalid!(place, "column {column} is {}, not a finite number", name_of(x));
            }
            match &mut self.radii {
                Some(radii) if index == self.dimension => {
                    if x < 0.0 {
                        invalid!(place, "the radius {x:?} in column {column} is negative");
                    }
                    memory::push(radii, x, place)?;
                }
                _ => self.coordinates.push(x),
            }
        }
        Ok(())
    }

    /// The labels of the atoms, if they are needed and the last point has none yet.
    #[inline]
    pub(crate) fn labels(&mut self) -> Option<&mut Labels> {
        let (_, labels) = self.atoms.as_mut()?;
        (labels.of_atoms.len() * self.dimension < self.coordinates.len()).then_some(labels)
    }

    /// Ends a frame. If water is to be left out, it is sought by its bonds among the frame's atoms.
    pub(crate) fn find_water(&mut self) -> Result<()> {
        let (first, count) = (self.is_water.len(), self.coordinates.len() / self.dimension);
        if !self.request.without_water || first == count {
            return Ok(());
        }
        let found = match &self.atoms {
            Some((_, labels)) if self.is_in_space() => {
                let elements = labels.elements();
                let kinds = &labels.of_atoms[first..];
                let element = |atom: usize| Some(elements[kinds[atom] as usize].as_ref()?.element);
                water::find(&self.coordinates.as_chunks().0[first..], element)?
            }
            _ => memory::collect((first..count).map(|_| false), Place::File)?,
        };
        memory::extend(&mut self.is_water, &found, Place::File)
    }

    /// Counts an atom of a frame that has ended as water.
    pub(crate) fn mark_water(&mut self, atom: usize) {
        self.is_water[atom] = true;
    }

    /// Removes the water, and returns the number of its atoms.
    fn remove_water(&mut self) -> usize {
        let is_water = std::mem::take(&mut self.is_water);
        self.atoms.iter_mut().for_each(|(_, labels)| remove(&mut labels.of_atoms, 1, &is_water));
        remove(&mut self.coordinates, self.dimension, &is_water);
        self.radii.iter_mut().for_each(|radii| remove(radii, 1, &is_water));
        is_water.iter().filter(|&&is_water| is_water).count()
    }

    /// The shape of these points, where `end` is the place at which the file ended.
    pub(crate) fn finish(mut self, format: Format, end: Place) -> Result<Shape> {
        let water_left_out = self.request.without_water.then(|| self.remove_water());
        if self.coordinates.is_empty() {
            let but = match self.missing {
                Some(_) => " but those that are NaN",
                None if self.request.without_water => " but water",
                None => "",
            };
            invalid!(end, "the file holds no points{but}");
        }
        self.coordinates.shrink_to_fit();
        let missing = self.missing.map(|(count, _)| Note::MissingPoints { count });
        let mut notes = Vec::from_iter(missing);
        let radii_used = self.request.balls.then(|| self.settle_radii(&mut notes)).transpose()?;
        Ok(Shape {
            format,
            dimension: self.dimension,
            coordinates: self.coordinates,
            triangles: Vec::new(),
            radii: self.radii,
            radii_used,
            water_left_out,
            columns: self.columns,
            notes,
        })
    }

    /// Gives atoms the radii of their elements where that is needed, and adds the probe.
    fn settle_radii(&mut self, notes: &mut Vec<Note>) -> Result<RadiiUsed> {
        let probe = self.request.probe;
        let column = self.columns.get(self.dimension).cloned();
        let mut used = RadiiUsed { column, van_der_waals: Vec::new(), given: Vec::new(), probe };
        if let Some((element, labels)) = self.atoms.take() {
            self.columns.extend(self.radii.is_none().then_some(element));
            let asked = self.request.radii.take().unwrap_or_default();
            self.radii = Some(labels.radii(&asked, self.radii.take(), &mut used, notes)?);
        } else {
            self.radii.iter_mut().flatten().for_each(|radius| *radius += probe);
        }
        if self.radii.iter().flatten().any(|radius| !radius.is_finite()) {
            return Err(Fault::options("the probe makes a radius infinite".into()));
        }
        Ok(used)
    }
}

/// Removes the runs of `len` items that are marked.
fn remove<T>(items: &mut Vec<T>, len: usize, is_marked: &[bool]) {
    let mut marks = is_marked.iter().flat_map(|&mark| std::iter::repeat_n(mark, len));
    items.retain(|_| marks.next() != Some(true));
}

/// What to call a value that is not finite.
pub(crate) fn name_of(value: f64) -> &'static str {
    if value.is_nan() { "NaN" } else { "infinite" }
}
