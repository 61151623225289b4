//! Adapters from a user's typed space and function to flat rows of numbers.
//!
//! The search and the weighted integrator work only on rows. They are therefore compiled once, and
//! not again for each space and each closure.

use std::fmt;
use std::sync::Arc;

use lowdisc::lanes::Tile;
use lowdisc::parts::{Evaluate, Halt};
use lowdisc::{Capabilities, Design, Error, Method, Space};

/// Any space with its type erased. It has the same points, and its elements are their rows.
#[derive(Clone)]
pub struct RowSpace(Arc<dyn Erased>);

impl RowSpace {
    /// Erases the type of `space`.
    pub fn new(space: impl Space) -> Self {
        Self(Arc::new(Typed(space)))
    }
}

/// The methods of [`Space`] that do not mention its elements.
trait Erased: Send + Sync {
    fn cube_dimension(&self) -> usize;
    fn element_len(&self) -> usize;
    fn map_row(&self, cube: &[f64], row: &mut [f64]);
    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>);
    fn design(&self, method: Method, count: u64) -> Result<Design, Error>;
    fn capabilities(&self) -> Capabilities;
}

struct Typed<S>(S);

impl<S: Space> Erased for Typed<S> {
    lowdisc::forward_map!(0);

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        self.0.design(method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}

impl Space for RowSpace {
    type Element = Vec<f64>;

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.0.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        self.0.map_row(cube, row);
    }

    fn element(&self, row: &[f64]) -> Vec<f64> {
        row.to_vec()
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        self.0.map_tiles(groups, cube, rows, scratch);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        self.0.design(method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}

impl fmt::Debug for RowSpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowSpace").finish_non_exhaustive()
    }
}

/// The function of a batch of rows that calls `push` on the element of each, to append its values.
pub fn on_elements<'a, S: Space>(
    space: &'a S,
    push: &'a impl Fn(&S::Element, &mut Vec<f64>) -> Result<(), Halt>,
) -> Evaluate<'a> {
    Box::new(move |_, rows, values| {
        let mut element = None;
        for row in rows.chunks_exact(space.element_len()) {
            let element = element.get_or_insert_with(|| space.element(row));
            space.set_element(element, row);
            push(element, values)?;
        }
        Ok(())
    })
}
