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

    /// Appends the components of each of `values`. Real numbers do that in one copy.
    #[doc(hidden)]
    fn push_each(values: &[Self], components: &mut Vec<f64>) {
        values.iter().for_each(|value| value.push_components(components));
    }

    /// The value as text, given that of each component in turn. The default is a flat list.
    #[doc(hidden)]
    fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
        let mut components = Vec::new();
        self.push_components(&mut components);
        list(components.iter().map(|_| next()))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

impl Value for f64 {
    #[inline]
    fn push_components(&self, components: &mut Vec<f64>) {
        components.push(*self);
    }

    #[inline]
    fn push_each(values: &[Self], components: &mut Vec<f64>) {
        components.extend_from_slice(values);
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        *self = next();
    }

    fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
        next()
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

    fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
        format!("({}) + ({})i", next(), next())
    }
}

/// The methods of [`Value`] for a collection of values.
macro_rules! each_item {
    () => {
        fn push_components(&self, components: &mut Vec<f64>) {
            V::push_each(self, components);
        }

        fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
            self.iter_mut().for_each(|item| item.set_components(next));
        }

        fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
            list(self.iter().map(|item| item.arrange_text(next)))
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
        if self.ncols() == 1 {
            return V::push_each(self.as_slice(), components);
        }
        for row in self.row_iter() {
            row.iter().for_each(|item| item.push_components(components));
        }
    }

    fn set_components(&mut self, next: &mut impl FnMut() -> f64) {
        for mut row in self.row_iter_mut() {
            row.iter_mut().for_each(|item| item.set_components(next));
        }
    }

    fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
        if self.ncols() == 1 {
            return list(self.iter().map(|item| item.arrange_text(next)));
        }
        list(self.row_iter().map(|row| list(row.iter().map(|item| item.arrange_text(next)))))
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

    fn arrange_text(&self, next: &mut dyn FnMut() -> String) -> String {
        format!("({}, {})", self.0.arrange_text(next), self.1.arrange_text(next))
    }
}
