//! The Voronoi cells of the sites, and the Delaunay simplices between their images.

use std::array::from_fn;

use pointgroup::parts::{Action, COINCIDENT};
use pointgroup::vector::{
    Matrix, Vector, add_scaled, apply, apply_transposed, axis, dot, resized, square_distance,
    tangent_frame, unit,
};

use super::cell::{Cell, Plane, Vertex};
use super::patch::{Bounds, Image, for_each_patch};
use crate::Error;
use crate::meter::Meter;

/// The sites that share one list of nearby images. Halving further costs more than it saves.
const PATCH: usize = 12;

/// A site's cell, as [`for_each_cell`] shows it.
pub(crate) struct View<'a, const D: usize> {
    pub(crate) site: usize,
    pub(crate) cell: &'a Cell<D>,
    /// The images that the cell's planes name.
    pub(crate) nearby: &'a [Image<D>],
    /// The images that lie on the site, itself among them.
    pub(crate) twins: &'a [Image<D>],
    /// The chart's axes, and then the site.
    pub(crate) frame: Matrix<D>,
}

impl<const D: usize> View<'_, D> {
    /// The images whose planes bound the cell, each once for every vertex of its face.
    pub(crate) fn neighbours(&self) -> impl Iterator<Item = &Image<D>> {
        let planes = self.cell.corners().flat_map(|vertex| &vertex.planes[..D - 1]);
        planes.filter_map(|&plane| {
            Some(&self.nearby[self.cell.planes[plane as usize].neighbour? as usize])
        })
    }
}

/// Calls `visit` with each site's cell among the images within the chord `reach`. That is its
/// true cell if no vertex is farther than half of that, and a larger one otherwise.
pub(crate) fn for_each_cell<const D: usize>(
    action: &Action<D>,
    sites: &[Vector<D>],
    reach: f64,
    meter: &mut Meter<'_>,
    mut visit: impl FnMut(View<'_, D>),
) -> Result<(), Error> {
    let members: Vec<u32> = (0..sites.len() as u32).collect();
    let images = Bounds::of(sites, &members).images(reach, action, sites);
    meter.spend(4 * sites.len() * action.maps.len())?;
    let (mut cell, mut order, mut twins) = (Cell::<D>::default(), Vec::new(), Vec::new());
    for_each_patch(sites, &members, &images, (PATCH, reach), &mut |patch, nearby| {
        for &site in patch {
            let point = &sites[site as usize];
            order.resize(nearby.len(), 0);
            let mut len = 0;
            for (index, image) in (0..).zip(nearby) {
                // Sorting by these keys puts the nearest first, and leaves no ties.
                let square = square_distance(point, &image.at);
                order[len] = u64::from((square as f32).to_bits()) << 32 | index;
                len += usize::from(square <= reach * reach);
            }
            order[..len].sort_unstable();

            let frame = tangent_frame(point);
            let mut work = 3 * nearby.len();
            cell.reset();
            twins.clear();
            for index in order[..len].iter().map(|&key| key as u32) {
                let image = &nearby[index as usize];
                let step = add_scaled(&image.at, -1.0, point);
                let square = dot(&step, &step);
                if square < COINCIDENT {
                    twins.push(*image);
                } else {
                    let normal = resized(&apply(&frame, &step)[..D - 1]);
                    cell.clip(Plane { normal, offset: square / 2.0, neighbour: Some(index) });
                    work += 20 + 2 * cell.live.len();
                }
            }
            meter.spend(work + 25 * cell.vertices.len())?;
            visit(View { site: site as usize, cell: &cell, nearby, twins: &twins, frame });
        }
        Ok(())
    })
}

/// A Delaunay simplex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simplex<const D: usize> {
    /// Positions in the sites followed by [`Mesh::images`].
    pub(crate) corners: [u32; D],
    /// The reciprocal of the number of times that its orbit is listed.
    pub(crate) weight: f32,
}

/// The point of a site's cell that is farthest from the site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hole<const D: usize> {
    pub(crate) centre: Vector<D>,
    /// The tangent of its angular radius.
    pub(crate) tangent: f64,
    /// The sites whose images touch it.
    pub(crate) sites: [u32; D],
}

/// The Delaunay triangulation of the sites' orbits, up to the symmetry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh<const D: usize> {
    /// The site and the map of each corner that is not a site itself.
    pub(crate) images: Vec<(u32, u32)>,
    pub(crate) simplices: Vec<Simplex<D>>,
    /// The holes on a rotation axis of S², each as the site whose images surround it and its
    /// centre. No triangulation of such a ring has its symmetry, so `simplices` leaves it out.
    pub(crate) rings: Vec<(usize, Vector<D>)>,
    /// One for each site, in no set order.
    pub(crate) holes: Vec<Hole<D>>,
    /// For each site, half the squared chord to its nearest neighbour.
    pub(crate) nearest: Vec<f64>,
    /// The sites on an axis or a mirror, each with the projection onto it.
    pub(crate) pinned: Vec<(usize, Matrix<D>)>,
    /// The covering radius, as an angle on the sphere.
    pub(crate) radius: f64,
}

impl<const D: usize> Mesh<D> {
    /// The mesh, or `None` if some hole is nearly a hemisphere or more. It is quickest if `guess`
    /// is a little above the covering radius.
    pub(crate) fn new(
        action: &Action<D>,
        sites: &[Vector<D>],
        mut guess: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Error> {
        loop {
            let mut mesh = Self { nearest: vec![0.0; sites.len()], ..Self::default() };
            // The corner that stands for each image, once it is used.
            let mut corners = Corners::new(action.maps.len(), sites.len());
            for_each_cell(action, sites, reach(guess), meter, |view| {
                mesh.add(action, &view, &mut corners);
            })?;
            let is_open = mesh.holes.len() < sites.len();
            let tangent = mesh.holes.iter().fold(0.0, |most, hole| hole.tangent.max(most));
            mesh.radius = libm::atan(tangent);
            if !is_open && mesh.radius <= guess {
                return Ok(Some(mesh));
            } else if guess > std::f64::consts::FRAC_PI_2 {
                return Ok(None);
            }
            guess = if is_open { 1.5 * guess } else { mesh.radius.min(1.5 * guess) * 1.001 };
        }
    }

    fn add(&mut self, action: &Action<D>, view: &View<'_, D>, corners: &mut Corners) {
        let &View { site, cell, nearby, twins, ref frame } = view;
        let Some(farthest) = cell.farthest() else { return };
        let image = |plane: u32| {
            &nearby[cell.planes[plane as usize].neighbour.expect("the cell is enclosed") as usize]
        };
        let sites_at = |planes: &[u32; 3]| -> [u32; D] {
            from_fn(|k| if k == 0 { site as u32 } else { image(planes[k - 1]).site })
        };
        let centre = |vertex: &Vertex| {
            let chart = add_scaled(&resized(&vertex.at), 1.0, &axis(D - 1));
            unit(&apply_transposed(frame, &chart))
        };
        self.holes.push(Hole {
            centre: centre(farthest),
            tangent: dot(&farthest.at, &farthest.at).sqrt(),
            sites: sites_at(&farthest.planes),
        });
        self.nearest[site] = cell.planes[D].offset;

        let stabiliser = twins.iter().filter(|twin| twin.site as usize == site);
        let order = stabiliser.clone().count();
        if order > 1 {
            let mean = stabiliser.fold([[0.0; D]; D], |sum, twin| {
                let map = &action.maps[twin.map as usize];
                from_fn(|i| add_scaled(&sum[i], 1.0 / order as f64, &map[i]))
            });
            self.pinned.push((site, mean));
        }

        for vertex in cell.corners() {
            let sites = sites_at(&vertex.planes);
            if D == 3 && sites == [site as u32; D] {
                let centre = centre(vertex);
                let is_fixed = |&plane: &u32| {
                    let map = &action.maps[image(plane).map as usize];
                    square_distance(&apply(map, &centre), &centre) < COINCIDENT
                };
                if vertex.planes[..2].iter().all(is_fixed) {
                    self.rings.push((site, centre));
                    continue;
                }
            }
            // A simplex shows in the cell of each corner, and the lowest site keeps it. Where a
            // site is at two corners, the symmetry can put more than D points on one empty cap.
            // Cells may then triangulate them differently, so all keep theirs.
            let repeats = (1..D).any(|k| sites[..k].contains(&sites[k]));
            if repeats || sites.iter().all(|&other| other >= sites[0]) {
                let corner = |k: usize| match k {
                    0 => site as u32,
                    _ => corners.find(image(vertex.planes[k - 1]), &mut self.images),
                };
                let times = if repeats { D * order } else { order };
                self.simplices
                    .push(Simplex { corners: from_fn(corner), weight: 1.0 / times as f32 });
            }
        }
    }
}

/// The chord between the farthest two corners of a hole of this angular radius.
pub(crate) fn reach(radius: f64) -> f64 {
    if radius < 1.5 { 2.0 * libm::sin(radius) } else { 3.0 }
}

/// Numbers the images as they are first used.
struct Corners {
    /// By map and then by site, with 0 for none. A map that is never used takes no memory.
    numbers: Vec<Vec<u32>>,
    sites: usize,
}

impl Corners {
    fn new(maps: usize, sites: usize) -> Self {
        Self { numbers: vec![Vec::new(); maps], sites }
    }

    fn find<const D: usize>(&mut self, image: &Image<D>, used: &mut Vec<(u32, u32)>) -> u32 {
        if image.map == 0 {
            return image.site;
        }
        let numbers = &mut self.numbers[image.map as usize];
        numbers.resize(self.sites, 0);
        let number = &mut numbers[image.site as usize];
        if *number == 0 {
            *number = (self.sites + used.len()) as u32;
            used.push((image.site, image.map));
        }
        *number
    }
}
