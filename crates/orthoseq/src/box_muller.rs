use lowdisc::lanes::{Kernel, Lanes, Real, Tile, run_scalar, run_tiles};
use lowdisc::{Capabilities, Space};
use nalgebra::DVector;

use crate::frame::{Frames, Signs};

/// A [`Sphere`](crate::Sphere) with the paper's map: normalised Box–Muller normals.
///
/// Each pair (*p*, *q*) of cube coordinates gives √(−ln *p*)·(cos 2π*q*, sin 2π*q*), and
/// an odd dimension drops the first of all these. That takes one or two coordinates
/// more than the minimal map, and gains less over random points.
///
/// ```
/// use orthoseq::{Space, Sphere};
///
/// let x = Sphere::new(2)?.box_muller().map(&[0.3, 0.25])?;
/// assert_eq!(x.as_slice(), [0.0, 1.0]);
/// # Ok::<(), orthoseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BoxMuller {
    n: usize,
}

impl BoxMuller {
    pub(crate) const fn unchecked(n: usize) -> Self {
        Self { n }
    }
}

impl Space for BoxMuller {
    type Element = DVector<f64>;

    fn cube_dimension(&self) -> usize {
        self.n.next_multiple_of(2)
    }

    fn element_len(&self) -> usize {
        self.n
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        run_scalar(&Normals, cube, row);
    }

    fn element(&self, row: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(row)
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        run_tiles(&Normals, groups, cube, rows, scratch);
    }

    fn capabilities(&self) -> Capabilities {
        let sphere = Frames { n: self.n, k: 1, signs: Signs::Both };
        Capabilities::new()
            .with_defect(|row| (row.iter().map(|x| x * x).sum::<f64>() - 1.0).abs())
            .with_chart(move || Some(sphere.chart()))
            .with_manifold(sphere.manifold())
    }
}

struct Normals;

impl Kernel for Normals {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], x: &mut [L::Cell], _: &mut [L::Cell]) {
        if let [x] = x {
            // The one normal may be 0, so take the sign of its sine from the angle.
            *x = l.load(cube[1]).if_less(l.splat(0.5), l.splat(1.0), l.splat(-1.0)).store();
            return;
        }
        let dropped = x.len() % 2;
        for i in (0..cube.len()).step_by(2) {
            let radius = (-l.load_unit(cube[i]).ln()).sqrt();
            let (sin, cos) = l.load(cube[i + 1]).sin_cos_turns();
            if i >= dropped {
                x[i - dropped] = (radius * cos).store();
            }
            x[i + 1 - dropped] = (radius * sin).store();
        }
        let mut square = l.splat(0.0);
        for &x in x.iter() {
            square = l.load(x).mul_add(l.load(x), square);
        }
        let norm = square.sqrt();
        for x in x {
            *x = (l.load(*x) / norm).store();
        }
    }
}
