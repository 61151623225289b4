//! A space whose type is forgotten, and which deals in rows.

use std::sync::Arc;

use lowdisc::lanes::Tile;
use lowdisc::{Capabilities, Design, Error, Method, Space};

/// The part of [`Space`] that can be a trait object.
trait Rows: Send + Sync {
    fn cube_dimension(&self) -> usize;
    fn element_len(&self) -> usize;
    fn map_row(&self, cube: &[f64], row: &mut [f64]);
    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>);
    fn design(&self, method: Method, count: u64) -> Result<Design, Error>;
    fn capabilities(&self) -> Capabilities;
}

/// Implements each method by the one of the same name on a field.
macro_rules! forward {
    ($field:ident: $($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.$field.$name($($argument),*)
        })*
    };
}

/// The methods of [`Rows`], by those of the field `rows`.
macro_rules! forward_rows {
    () => {
        $crate::space::erased::forward! { rows:
            cube_dimension() -> usize;
            element_len() -> usize;
            map_row(cube: &[f64], row: &mut [f64]);
            map_tiles(
                groups: usize,
                cube: &[lowdisc::lanes::Tile],
                rows: &mut [lowdisc::lanes::Tile],
                scratch: &mut Vec<lowdisc::lanes::Tile>
            );
            design(method: lowdisc::Method, count: u64) -> Result<lowdisc::Design, lowdisc::Error>;
            capabilities() -> lowdisc::Capabilities;
        }
    };
}

/// Makes a type with a field `rows` a [`Space`] whose elements are plain rows.
macro_rules! row_space {
    ($name:ty) => {
        impl lowdisc::Space for $name {
            type Element = Vec<f64>;

            fn element(&self, row: &[f64]) -> Vec<f64> {
                row.to_vec()
            }

            fn set_element(&self, element: &mut Vec<f64>, row: &[f64]) {
                element.copy_from_slice(row);
            }

            $crate::space::erased::forward_rows!();
        }
    };
}

pub(super) use {forward, forward_rows, row_space};

#[derive(Clone)]
pub(super) struct Erased {
    rows: Arc<dyn Rows>,
}

impl Erased {
    pub(super) fn new(space: impl Space) -> Self {
        Self { rows: Arc::new(Known { rows: space }) }
    }
}

row_space!(Erased);

struct Known<S> {
    rows: S,
}

impl<S: Space> Rows for Known<S> {
    forward_rows!();
}
