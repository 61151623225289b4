use nalgebra::{Complex, DefaultAllocator, Dim, OMatrix, allocator::Allocator};

/// A list of real components. An integrand returns one, and each component is averaged.
///
/// It is implemented for `f64`, complex numbers, and pairs, arrays, `Vec`s and
/// nalgebra vectors and matrices of values. Matrices go row by row.
pub trait Value: Clone + Send + Sync {
    /// Appends the components to `components`.
    fn push_components(&self, components: &mut Vec<f64>);

    /// Replaces the components, in the same order, with what `next` returns.
    fn set_components(&mut self, next: &mut impl FnMut() -> f64);
}

impl Value for f64 {
    #[inline]
    fn push_components(&self, components: &mut Vec<f64>) {
        components.push(*self);
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        *self = next();
    }
}

impl Value for Complex<f64> {
    #[inline]
    fn push_components(&self, components: &mut Vec<f64>) {
        components.extend([self.re, self.im]);
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        *self = Self::new(next(), next());
    }
}

/// The methods of [`Value`] for a collection of values.
macro_rules! each_item {
    () => {
        fn push_components(&self, components: &mut Vec<f64>) {
            self.iter().for_each(|item| item.push_components(components));
        }

        fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
            self.iter_mut().for_each(|item| item.set_components(next));
        }
    };
}

impl<V: Value, const N: usize> Value for [V; N] {
    each_item!();
}

impl<V: Value> Value for Vec<V> {
    each_item!();
}

impl<V: Value + nalgebra::Scalar, R: Dim, C: Dim> Value for OMatrix<V, R, C>
where
    DefaultAllocator: Allocator<R, C>,
    Self: Send + Sync,
{
    fn push_components(&self, components: &mut Vec<f64>) {
        for row in self.row_iter() {
            row.iter().for_each(|item| item.push_components(components));
        }
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        for mut row in self.row_iter_mut() {
            row.iter_mut().for_each(|item| item.set_components(next));
        }
    }
}

impl<A: Value, B: Value> Value for (A, B) {
    fn push_components(&self, components: &mut Vec<f64>) {
        self.0.push_components(components);
        self.1.push_components(components);
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        self.0.set_components(next);
        self.1.set_components(next);
    }
}
