use std::f64::consts::TAU;

mod chart;

use lowdisc::lanes::{Kernel, Lanes, Real, Scalar, Tile, run_scalar, run_tiles};
use lowdisc::{
    Capabilities, Design, MAX_ELEMENT_LEN, Method, Metric, PointSource, Random, Space, derive_seed,
};
use nalgebra::{DMatrix, DVector};
use orthoseq::toolkit::SphereCoordinates;
use orthoseq::{Orthogonal, Stiefel};

use crate::echelon::Echelon;
use crate::{Error, Subspace};

/// A *k*-dimensional affine subspace of Rⁿ.
///
/// [`AffineGrassmann`] makes them, and has an example.
#[derive(Clone, Debug)]
pub struct Flat {
    direction: Subspace,
    point: DVector<f64>,
}

impl Flat {
    /// The parallel subspace through the origin.
    pub fn direction(&self) -> &Subspace {
        &self.direction
    }

    /// The flat's point nearest the centre of the ball that it was drawn from.
    pub fn point(&self) -> &DVector<f64> {
        &self.point
    }

    /// The distance to a point.
    ///
    /// # Errors
    ///
    /// If the point has another dimension, or a coordinate that is not finite.
    pub fn distance_to(&self, point: &DVector<f64>) -> Result<f64, Error> {
        if point.len() != self.point.len() {
            return Err(Error::AmbientMismatch { left: self.point.len(), right: point.len() });
        }
        Error::check_finite(point.as_slice(), point.len())?;
        // In units of its largest coordinate, the offset's square is within range.
        let half = point * 0.5 - &self.point * 0.5;
        let (unit, basis) = (half.amax().max(f64::MIN_POSITIVE), self.direction.basis());
        let offset = half / unit;
        Ok((&offset - basis * basis.tr_mul(&offset)).norm() * 2.0 * unit)
    }
}

/// The flats of dimension *k* that meet a ball: a part of the affine Grassmannian
/// A(*n*, *k*), with the measure that motions keep.
///
/// Points are uniform in that measure. To integrate over all flats a function that
/// is 0 on those that miss the ball, multiply its mean by [`measure`](Self::measure).
///
/// A row is an *n* × (*k* + 1) matrix: an orthonormal basis, and then
/// [`Flat::point`]. `lattice` is Sobol. The group methods take the direction from
/// O(*n*), and the offset from random points.
///
/// ```
/// use grassmann::nalgebra::DVector;
/// use grassmann::{AffineGrassmann, Space};
///
/// // The lines that meet a unit ball have the measure of its shadow.
/// let centre = DVector::zeros(3);
/// let lines = AffineGrassmann::new(1, centre.clone(), 2.0)?;
/// let hits = lines.integrate(|line| f64::from((line.point() - &centre).norm() < 1.0))?;
/// assert!((hits.value * lines.measure() - std::f64::consts::PI).abs() < 0.01);
/// # Ok::<(), grassmann::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct AffineGrassmann {
    k: usize,
    centre: DVector<f64>,
    radius: f64,
}

impl AffineGrassmann {
    /// The flats of dimension `k` that meet the ball with this centre and radius.
    ///
    /// # Errors
    ///
    /// If the centre is empty or not finite, `k` is above its dimension *n*, *n*·(`k` + 1) is
    /// past 2²⁵, or the radius is not positive or gives a measure outside `f64`.
    pub fn new(k: usize, centre: DVector<f64>, radius: f64) -> Result<Self, Error> {
        Stiefel::new(centre.len(), k)?;
        let limit = MAX_ELEMENT_LEN / centre.len() - 1;
        if k > limit {
            return Err(orthoseq::Error::Rank { k, limit }.into());
        }
        Error::check_finite(centre.as_slice(), centre.len())?;
        let reach = centre.amax() + 2.0 * radius;
        let flats = Self { k, centre, radius };
        let is_valid = radius > 0.0 && reach.is_finite() && flats.measure().is_normal();
        if is_valid { Ok(flats) } else { Err(Error::Radius { radius }) }
    }

    /// *n*.
    pub fn ambient_dimension(&self) -> usize {
        self.centre.len()
    }

    /// *k*.
    pub const fn rank(&self) -> usize {
        self.k
    }

    /// The ball's centre.
    pub const fn centre(&self) -> &DVector<f64> {
        &self.centre
    }

    /// The ball's radius.
    pub const fn radius(&self) -> f64 {
        self.radius
    }

    /// The total measure of these flats: the volume of an (*n* − *k*)-dimensional ball
    /// of the same radius.
    pub fn measure(&self) -> f64 {
        let m = self.ambient_dimension() - self.k;
        // The factors are taken in an order that keeps the product near 1.
        let mut volume = if m % 2 == 1 { 2.0 * self.radius } else { 1.0 };
        let mut factors = (0..m / 2).map(|i| TAU / (m - 2 * i) as f64 * self.radius * self.radius);
        while let Some(factor) = if volume > 1.0 { factors.next() } else { factors.next_back() } {
            volume *= factor;
        }
        volume
    }

    fn echelon(&self) -> Echelon {
        Echelon { n: self.ambient_dimension(), k: self.k, has_offset: true }
    }

    /// The flats along the first columns of a method's matrices.
    fn group_design(&self, method: Method) -> Result<Design, lowdisc::Error> {
        let (n, k) = (self.ambient_dimension(), self.k);
        // The method's limit on n is below the group's, so its error comes first.
        let frames = Stiefel::new(n, k).expect("the constructor checked n and k");
        frames.design(method, 0)?;
        let group = Orthogonal::new(n).expect("the method takes this n");
        let flats = self.clone();
        Ok(group.design(method, 0)?.map(&group, self, move |seed| {
            // Halton points would be correlated with those that the matrices are made of.
            let offsets = Random::new((n - k).max(1), derive_seed(seed, u64::MAX))?;
            let flats = flats.clone();
            Ok(move |index, matrix: &[f64], row: &mut [f64]| {
                let (mut cube, mut ball) = (vec![0.0; offsets.dimension()], vec![0.0; n - k]);
                offsets.point(index, &mut cube).expect("the index is in range");
                run_scalar(&SphereCoordinates::new(n - k, 2), &cube, &mut ball);
                let rows = matrix.chunks_exact(n).zip(row.chunks_exact_mut(k + 1));
                for ((axes, row), centre) in rows.zip(&flats.centre) {
                    row[..k].copy_from_slice(&axes[..k]);
                    let offset: f64 = axes[k..].iter().zip(&ball).map(|(a, b)| a * b).sum();
                    row[k] = centre + flats.radius * offset;
                }
            })
        }))
    }
}

struct Flats<'a>(&'a AffineGrassmann);

impl Kernel for Flats<'_> {
    fn scratch_len(&self) -> usize {
        self.0.echelon().scratch_len()
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], flat: &mut [L::Cell], work: &mut [L::Cell]) {
        self.0.echelon().run(l, cube, flat, work);
        self.place(l, flat);
    }
}

impl Flats<'_> {
    /// Moves the last column from the unit ball to the space's own.
    #[inline(always)]
    fn place<L: Lanes>(&self, l: L, flat: &mut [L::Cell]) {
        let &AffineGrassmann { k, ref centre, radius } = self.0;
        for (row, &centre) in flat.chunks_exact_mut(k + 1).zip(centre.as_slice()) {
            row[k] = (l.load(row[k]) * radius + centre).store();
        }
    }
}

impl Space for AffineGrassmann {
    type Element = Flat;

    fn cube_dimension(&self) -> usize {
        self.echelon().cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.ambient_dimension() * (self.k + 1)
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        crate::single::map(self.echelon(), cube, row);
        Flats(self).place(Scalar, row);
    }

    fn element(&self, row: &[f64]) -> Flat {
        let (n, k) = (self.ambient_dimension(), self.k);
        Flat {
            direction: Subspace { basis: DMatrix::from_fn(n, k, |i, j| row[i * (k + 1) + j]) },
            point: DVector::from_fn(n, |i, _| row[i * (k + 1) + k]),
        }
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        run_tiles(&Flats(self), groups, cube, rows, scratch);
    }

    fn capabilities(&self) -> Capabilities {
        let (space, directions) = (self.clone(), Stiefel::new(self.ambient_dimension(), self.k));
        let flats = self.clone();
        Capabilities::new().with_chart(move || chart::of_flats(&flats)).with_defect(move |row| {
            let basis = space.element(row).direction.basis.transpose();
            directions.as_ref().map_or(0.0, |frames| frames.defect(basis.as_slice()))
        })
    }

    fn design(&self, method: Method, _: u64) -> Result<Design, lowdisc::Error> {
        match method {
            Method::Veech | Method::Convolution | Method::ThueMorse => self.group_design(method),
            _ => Design::direct(self, method),
        }
    }
}
