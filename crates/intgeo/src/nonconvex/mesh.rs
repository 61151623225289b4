//! Triangle meshes.

use std::fmt;
use std::sync::{Arc, OnceLock};

use grassmann::Grassmann;
use lowdisc::{Estimate, Integrator};
use worklimit::Limit;

use super::cover::{Cover, Line};
use super::plan::{TrialLine, shadow_by_planes};
use super::probes::{Weights, guard, mean, trials};
use super::solid::{Ambiguity, Opening, Solid, Surface, rounding};
use super::tree::Tree;
use super::triangle::Triangle;
use super::units::{Units, check_count, leading, unit_direction};
use super::vector::{Vector, across};
use crate::Error;
use crate::check::check_points;

/// The most triangles whose solid is found however late it is. Even if all of them cross, that
/// takes only some hundredths of a second.
const SMALL: usize = 64;

/// Triangles in R³: a surface that is open or closed, or a soup with no structure at all.
///
/// Overlap counts once, in a shadow and in a solid. The triangles may be wound in any way.
///
/// ```
/// use intgeo::{Integrator, Mesh};
///
/// let corners = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
/// let mesh = Mesh::new(&corners, &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]])?;
/// assert!(mesh.is_closed());
///
/// // A convex body's mean shadow is a quarter of its area.
/// let shadow = mesh.mean_shadow(&Integrator::new())?;
/// assert!((shadow.value - mesh.surface_area() / 4.0).abs() < 2.0 * shadow.error);
/// # Ok::<(), intgeo::Error>(())
/// ```
#[derive(Clone)]
pub struct Mesh {
    units: Units,
    tree: Arc<Tree<Triangle>>,
    area: f64,
    /// The step that the coordinates were rounded to, in its own units.
    rounding: f64,
    solid: OnceLock<Result<Solid, Opening>>,
}

impl Mesh {
    /// The mesh whose vertices have these coordinates, three each, and whose triangles have
    /// these vertices, counted from 0.
    ///
    /// Vertices at exactly the same position are one vertex. Triangles may have no area.
    /// It takes O(*N* log *N*) time.
    ///
    /// # Errors
    ///
    /// If there is no triangle, there are more than 2³⁰ triangles or vertices, the last vertex
    /// is incomplete, a coordinate is not finite, a triangle names a vertex that does not
    /// exist, or the area is outside 10^±290.
    pub fn new(coordinates: &[f64], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        check_count(triangles.len())?;
        check_points(coordinates, 3, 3)?;
        check_count(coordinates.len() / 3)?;
        let (points, _) = coordinates.as_chunks::<3>();
        let (indices, count) = (triangles.as_flattened(), points.len());
        if let Some(i) = indices.iter().position(|&vertex| vertex as usize >= count) {
            return Err(Error::VertexIndex { triangle: i / 3, vertex: indices[i] as usize, count });
        }

        let units = Units::of(3, indices.iter().map(|&i| points[i as usize].as_slice()), 0.0);
        let welded = weld(points);
        let triangle = |indices: &[u32; 3]| Triangle {
            corners: indices.map(|i| Vector::from_iterator(units.convert(&points[i as usize]))),
            vertices: indices.map(|i| welded[i as usize]),
        };
        let mut tree = Tree::new(triangles.iter().map(triangle).collect());
        renumber(&mut tree.parts, points.len());
        let area = units.restore(tree.parts.iter().map(|part| part.normal().norm()).sum(), 2)?;
        let rounding = rounding(points, triangles) / units.scale;
        Ok(Self { units, tree: Arc::new(tree), area, rounding, solid: OnceLock::new() })
    }

    /// The sum of the triangles' areas, hidden or not.
    pub const fn surface_area(&self) -> f64 {
        self.area
    }

    /// Whether the triangles bound a solid, once gaps at the size of rounding and T-junctions are
    /// closed. If not, [`opening`](Self::opening) says why.
    ///
    /// The first call of this or of the next five methods finds the solid, which is then kept.
    /// That takes O(*N* log *N*) time where few triangles cross, and seconds or more where many do.
    /// An integrator's time budget does not cover it, but the thread's [`Limit`] does. If that
    /// ends, what is known is kept: the measures are sampled,
    /// [cavities may be missed](Self::may_hide_cavities), or the opening is [`Opening::OutOfTime`].
    pub fn is_closed(&self) -> bool {
        self.solid().is_ok()
    }

    /// Why the mesh is not [closed](Self::is_closed), with the size of its holes.
    pub fn opening(&self) -> Option<Opening> {
        self.solid().err().copied()
    }

    /// Whether the thread's [`Limit`] ended before cavities were told from solids. Each closed
    /// surface then counts as solid, so the volume may be too large.
    pub fn may_hide_cavities(&self) -> bool {
        self.solid().is_ok_and(|solid| solid.may_hide_cavities)
    }

    /// The volume of the solid, or `None` if the mesh is not [closed](Self::is_closed).
    ///
    /// Overlap counts once, whether surfaces cross, touch or pass through themselves. Doubled
    /// faces and flipped triangles change nothing. A surface inside another, and clear of it,
    /// bounds a cavity. Where there is a second reasonable interpretation,
    /// [`ambiguity`](Self::ambiguity) gives it.
    ///
    /// The result is exact if the solid's boundary was found and checked. Its error is then 0,
    /// or a bound on what closing gaps has changed. Otherwise the integrator samples lines.
    ///
    /// # Errors
    ///
    /// If the volume is outside 10^±290, or the integrator is needed and its options are
    /// not valid.
    pub fn volume(&self, integrator: &Integrator<'_>) -> Result<Option<Estimate>, Error> {
        self.solid().ok().map(|solid| solid.volume(&self.units, integrator)).transpose()
    }

    /// The area of the solid's boundary, with its cavities and without buried or doubled faces,
    /// or `None` if the mesh is not [closed](Self::is_closed). It is exact when the
    /// [volume](Self::volume) is.
    ///
    /// ```
    /// use intgeo::{Integrator, Mesh};
    ///
    /// let corners = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    /// let twice = Mesh::new(&corners, &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].repeat(2))?;
    /// let area = twice.boundary_area(&Integrator::new())?.expect("it is closed");
    /// assert!((area.value - twice.surface_area() / 2.0).abs() < 1e-14);
    /// # Ok::<(), intgeo::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`volume`](Self::volume).
    pub fn boundary_area(&self, integrator: &Integrator<'_>) -> Result<Option<Estimate>, Error> {
        self.solid().ok().map(|solid| solid.area(&self.units, integrator)).transpose()
    }

    /// A second reasonable interpretation of a closed mesh, with its volume, if there is one.
    ///
    /// For example, a surface that is wound outward inside another is taken as a cavity, and may
    /// be a second solid.
    ///
    /// # Errors
    ///
    /// As for [`volume`](Self::volume).
    pub fn ambiguity(&self, integrator: &Integrator<'_>) -> Result<Option<Ambiguity>, Error> {
        self.solid().map_or(Ok(None), |solid| solid.ambiguity(&self.units, integrator))
    }

    /// The area of the projection along a direction, which is three numbers of any length.
    ///
    /// # Errors
    ///
    /// If the direction is zero, not finite or not of dimension 3, or the integrator's
    /// options are not valid.
    pub fn shadow_along(
        &self,
        direction: &[f64],
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        self.measure_shadow(Some(leading(&unit_direction(direction, 3)?)), integrator)
    }

    /// The mean of the [shadow](Self::shadow_along) over all directions.
    ///
    /// One point of the integrator is one cut through one shadow, or one line if the mesh is
    /// sparse. Neither has a bias, so the interval covers the whole error. A cut takes about
    /// O(log *N*) time on a surface of *N* small triangles, and O(*N*) at worst.
    ///
    /// # Errors
    ///
    /// If the integrator's options are not valid.
    pub fn mean_shadow(&self, integrator: &Integrator<'_>) -> Result<Estimate, Error> {
        self.measure_shadow(None, integrator)
    }

    /// The [surface area](Self::surface_area) by Crofton's formula: twice the integral, over all lines, of
    /// the number of triangles that they cross.
    ///
    /// It is an independent check on that sum, and slow to converge on long, thin triangles.
    ///
    /// # Errors
    ///
    /// If the integrator's options are not valid.
    pub fn crofton_surface_area(&self, integrator: &Integrator<'_>) -> Result<Estimate, Error> {
        if self.area == 0.0 {
            return Ok(Estimate::exact(0.0));
        }
        let cover = Cover::of_triangles(&self.tree);
        let mut area = cover.integrate(&self.units, None, integrator, || {
            |line: &Line| {
                let mut crossings = 0.0;
                self.tree
                    .cross(leading(&line.point), leading(&line.direction), |_| crossings += 1.0);
                2.0 * crossings
            }
        })?;
        if area.value == 0.0 {
            // Each line that was missed would have crossed twice.
            area.error = 4.0 * cover.unseen(&self.units, area.points)?;
        }
        Ok(area)
    }

    fn solid(&self) -> Result<&Solid, &Opening> {
        let find = || Solid::new(Surface::new(self.tree.clone(), self.rounding, self.units.scale)?);
        let find = || match self.tree.parts.len() {
            ..=SMALL => Limit::current().without_deadline().scope(find),
            _ => find(),
        };
        self.solid.get_or_init(find).as_ref()
    }

    /// Planes measure most shapes. For the rest it chooses a triangle in proportion to its own
    /// shadow, and then a line through it. A line that crosses *m* triangles is drawn *m* times
    /// too often, so it counts 1/*m*.
    fn measure_shadow(
        &self,
        direction: Option<Vector>,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        let weights = Weights::new(self.tree.parts.iter().map(|triangle| match direction {
            Some(direction) => triangle.normal().dot(&direction).abs(),
            None => triangle.normal().norm() / 2.0,
        }));
        let total = self.units.restore(weights.total(), 2)?;
        if total == 0.0 {
            return Ok(Estimate::exact(0.0));
        }
        let line = |[choice, s, t]: [f64; 3], uniform: Vector| {
            let chosen = weights.choose(choice);
            let triangle = &self.tree.parts[chosen];
            let direction =
                direction.unwrap_or_else(|| lambert(triangle.normal().normalize(), uniform));
            let mut met = 1.0;
            let work = self.tree.cross(triangle.point(s, t), direction, |crossing| {
                met += f64::from(crossing.triangle != chosen);
            });
            TrialLine { met, work }
        };

        let trial = |choice, uniform| line([choice, 0.4, 0.4], uniform);
        if let Some(shadow) =
            shadow_by_planes(&self.tree, &self.units, direction, trial, integrator)?
        {
            return Ok(shadow);
        }
        // The guard is added, scaled to a typical value. As a factor it would amplify the lines'
        // noise.
        let weight = |([choice, _], uniform): ([f64; 2], Vector)| 1.0 / trial(choice, uniform).met;
        let typical = trials(16).map(weight).sum::<f64>() / 16.0;
        mean(integrator, Grassmann::new(3, 1)?, || {
            |[choice, step, s, t]: [f64; 4], row: &[f64]| {
                let met = line([choice, s, t], Vector::from_row_slice(row)).met;
                total * (1.0 / met + typical * (guard(step) - 1.0))
            }
        })
    }
}

/// From a uniform direction, one whose density is the cosine of its angle to a unit normal.
fn lambert(normal: Vector, uniform: Vector) -> Vector {
    let ([x, y], height) = (across(normal), uniform[2].abs());
    (x * uniform[0] + y * uniform[1]) / (1.0 + height).sqrt() + normal * height.sqrt()
}

/// For each point, a number that it shares with those at the same position.
fn weld(points: &[[f64; 3]]) -> Vec<u32> {
    // Adding 0 turns −0 into 0.
    let keys = points.iter().map(|point| point.map(|x| (x + 0.0).to_bits()));
    let mut sorted: Vec<_> = keys.zip(0u32..).collect();
    sorted.sort_unstable();
    let mut welded = vec![0; points.len()];
    for (same, number) in sorted.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        same.iter().for_each(|&(_, index)| welded[index as usize] = number);
    }
    welded
}

/// Numbers the vertices in the order that the triangles use them, so that neighbours on the
/// surface are neighbours in memory.
fn renumber(triangles: &mut [Triangle], count: usize) {
    let (mut numbers, mut next) = (vec![u32::MAX; count], 0);
    for vertex in triangles.iter_mut().flat_map(|triangle| &mut triangle.vertices) {
        let number = &mut numbers[*vertex as usize];
        if *number == u32::MAX {
            (*number, next) = (next, next + 1);
        }
        *vertex = *number;
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mesh")
            .field("triangles", &self.tree.parts.len())
            .field("area", &self.area)
            .finish_non_exhaustive()
    }
}
