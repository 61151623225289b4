//! Macros for the types that pass their methods on to a field.

/// Implements each method by the one of the same name on a field.
macro_rules! forward {
    ($field:ident: $($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.$field.$name($($argument),*)
        })*
    };
}

/// Makes a type with a field `rows` a space whose elements are plain rows.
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

            $crate::space::forward::forward! { rows:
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
        }
    };
}

pub(super) use {forward, row_space};
