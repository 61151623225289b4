//! Macros that give a wrapper the traits of the space inside it.

/// Implements `Space`, `Metric` and `Homogeneous` for a newtype of `Frames`, given
/// its element's methods.
macro_rules! frame_space {
    ($name:ident) => {
        $crate::spaces::forward::frame_space!($name {
            type Element = nalgebra::DMatrix<f64>;

            fn element(&self, row: &[f64]) -> nalgebra::DMatrix<f64> {
                lowdisc::Space::element(&self.0, row)
            }

            fn set_element(&self, element: &mut nalgebra::DMatrix<f64>, row: &[f64]) {
                lowdisc::Space::set_element(&self.0, element, row);
            }
        });
    };
    ($name:ident { $($element:item)* }) => {
        impl lowdisc::Space for $name {
            $($element)*
            lowdisc::forward_map!(0);

            fn design(
                &self,
                method: lowdisc::Method,
                count: u64,
            ) -> Result<lowdisc::Design, lowdisc::Error> {
                use lowdisc::Method::{Convolution, Lattice, ThueMorse, Veech};
                match method {
                    Lattice => $crate::lattice::design(self.0, count),
                    Veech | Convolution | ThueMorse => $crate::group::design(self.0, method),
                    _ => self.0.direct_design(method),
                }
            }

            fn capabilities(&self) -> lowdisc::Capabilities {
                let frames = self.0;
                let fits = frames.n * frames.k <= lowdisc::parts::MAX_RULE_ELEMENT_LEN;
                lowdisc::Capabilities::new()
                    .with_defect(move |row| lowdisc::Metric::defect(&frames, row))
                    .with_rules(move || fits.then(|| $crate::rule::of_frames(frames)))
                    .with_orbits(move || fits.then(|| $crate::orbit::of_frames(frames, u64::MAX))?)
                    .with_chart(move || Some(frames.chart()))
                    .with_manifold(frames.manifold())
                    .with_rotated_sets(frames.n > 2)
            }
        }

        impl lowdisc::Metric for $name {
            $crate::spaces::forward::forward_metric!();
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

/// Implements both group traits for a newtype of square `Frames`.
macro_rules! frame_group {
    ($name:ident) => {
        impl groupseq::CompactGroup for $name {
            $crate::group::forward_group!(0);
        }

        impl groupseq::CosetSection for $name {
            type Coset = DVector<f64>;

            fn subgroup(&self) -> Option<Self> {
                self.0.subgroup().map(Self)
            }

            fn coset_dimension(&self) -> usize {
                self.0.coset_dimension()
            }

            fn coset(&self, cube: &[f64]) -> DVector<f64> {
                self.0.coset(cube)
            }

            fn project(&self, g: &DMatrix<f64>) -> DVector<f64> {
                self.0.project(g)
            }

            fn section(&self, x: &DVector<f64>) -> DMatrix<f64> {
                self.0.section(x)
            }

            fn embed(&self, h: &DMatrix<f64>) -> DMatrix<f64> {
                self.0.embed(h)
            }

            fn restrict(&self, g: &DMatrix<f64>) -> DMatrix<f64> {
                self.0.restrict(g)
            }

            fn join(&self, x: &DVector<f64>, h: Option<&DMatrix<f64>>) -> DMatrix<f64> {
                self.0.join(x, h)
            }

            fn coset_rule(&self, degree: u32) -> Option<groupseq::CosetRule<DVector<f64>>> {
                // The cosets are the first columns, which in SO(1) are one point.
                let columns = $crate::rule::of_frames(Frames { k: 1, ..self.0 });
                Some(groupseq::CosetRule::from_rules(columns, degree))
            }
        }
    };
}

pub(super) use {forward_metric, frame_group, frame_space};
