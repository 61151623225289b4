//! A body's measures in one call, by the default [`Measurer`].

use super::measurer::Measurer;
use super::measures::Measures;
use crate::{ConvexBody, Error, Estimate, Missing};

impl ConvexBody {
    /// The intrinsic volume V_`order`.
    ///
    /// # Errors
    ///
    /// If the order is above *n*, or the measure is [`Missing`].
    pub fn intrinsic_volume(&self, order: usize) -> Result<Estimate, Error> {
        self.measure(order, |measures| measures.intrinsic_volume(order))
    }

    /// The volume, V_*n*.
    ///
    /// # Errors
    ///
    /// If the measure is [`Missing`].
    pub fn volume(&self) -> Result<Estimate, Error> {
        self.measure(self.dimension(), Measures::volume)
    }

    /// The surface area, 2·V_(*n*−1). Both sides of a flat body count.
    ///
    /// # Errors
    ///
    /// If the measure is [`Missing`].
    pub fn surface_area(&self) -> Result<Estimate, Error> {
        self.measure(self.dimension() - 1, Measures::surface_area)
    }

    /// The mean distance between parallel hyperplanes that touch the body.
    ///
    /// # Errors
    ///
    /// If the measure is [`Missing`].
    pub fn mean_width(&self) -> Result<Estimate, Error> {
        self.measure(1, Measures::mean_width)
    }

    /// The mean volume of a projection onto a hyperplane.
    ///
    /// # Errors
    ///
    /// If the measure is [`Missing`].
    pub fn mean_shadow(&self) -> Result<Estimate, Error> {
        self.measure(self.dimension() - 1, Measures::mean_shadow)
    }

    fn measure(
        &self,
        order: usize,
        read: impl FnOnce(&Measures) -> Result<Estimate, Missing>,
    ) -> Result<Estimate, Error> {
        read(&Measurer::new().with_orders(&[order]).measure(self)?).map_err(|why| why.at(order))
    }
}
