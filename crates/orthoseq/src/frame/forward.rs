//! Macros that give a wrapper the traits of the space inside it.

/// Implements `Space`, `Metric` and `Homogeneous` for a newtype of [`Frames`], given its element's methods.
macro_rules! frame_space {
    ($name:ident) => {
        $crate::frame::frame_space!($name {
            type Element = nalgebra::DMatrix<f64>;

            fn element(&self, row: &[f64]) -> nalgebra::DMatrix<f64> {
                self.0.element(row)
            }

            fn set_element(&self, element: &mut nalgebra::DMatrix<f64>, row: &[f64]) {
                self.0.set_element(element, row);
            }
        });
    };
    ($name:ident { $($element:item)* }) => {
        impl lowdisc::Space for $name {
            $($element)*
            $crate::frame::forward_rows!();
        }

        impl lowdisc::Metric for $name {
            $crate::frame::forward_metric!();
        }

        impl lowdisc::Homogeneous for $name {
            fn manifold_dimension(&self) -> usize {
                lowdisc::Homogeneous::manifold_dimension(&self.0)
            }

            fn cosine_moments(&self, highest: usize) -> Vec<f64> {
                lowdisc::Homogeneous::cosine_moments(&self.0, highest)
            }

            fn displace(&self, row: &mut [f64], shift: &[f64]) {
                lowdisc::Homogeneous::displace(&self.0, row, shift);
            }

            fn motion(
                &self,
                seed: u64,
            ) -> Result<impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static + use<>, lowdisc::Error> {
                lowdisc::Homogeneous::motion(&self.0, seed)
            }
        }
    };
}

/// The methods of `Space` that deal in rows, for a wrapper of another space.
macro_rules! forward_rows {
    () => {
        fn cube_dimension(&self) -> usize {
            self.0.cube_dimension()
        }

        fn element_len(&self) -> usize {
            self.0.element_len()
        }

        fn map_row(&self, cube: &[f64], row: &mut [f64]) {
            self.0.map_row(cube, row);
        }

        fn map_tiles(
            &self,
            groups: usize,
            cube: &[lowdisc::lanes::Tile],
            rows: &mut [lowdisc::lanes::Tile],
            scratch: &mut Vec<lowdisc::lanes::Tile>,
        ) {
            self.0.map_tiles(groups, cube, rows, scratch);
        }

        fn design(
            &self,
            method: lowdisc::Method,
            count: u64,
        ) -> Result<lowdisc::Design, lowdisc::Error> {
            self.0.design(method, count)
        }
    };
}

/// The methods of `Metric`, for a wrapper of another space.
macro_rules! forward_metric {
    () => {
        fn defect(&self, row: &[f64]) -> f64 {
            lowdisc::Metric::defect(&self.0, row)
        }

        fn mean_distance(&self) -> f64 {
            lowdisc::Metric::mean_distance(&self.0)
        }
    };
}

pub(crate) use {forward_metric, forward_rows, frame_space};
