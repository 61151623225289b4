//! A run of a named space's points, with every limit checked before the work.

use lowdisc::{Error, Generator, MAX_ELEMENT_LEN, Method, Space};

use super::product::AnyProduct;

impl AnyProduct {
    /// A generator that can give `count` points from the index `first`. The command and the Python
    /// package take their points from here.
    #[doc(hidden)]
    pub fn generator(
        &self,
        method: Method,
        seed: u64,
        first: u64,
        count: u64,
    ) -> Result<Box<dyn Generator>, Error> {
        let refuse = |message| Err(Error::Generator { message });
        let len = self.element_len();
        if len > MAX_ELEMENT_LEN {
            return refuse(format!(
                "a point has {len} numbers, and the limit is {MAX_ELEMENT_LEN}"
            ));
        }
        let mut generator = self.design(method, count.max(1))?.generator(seed)?;

        let limit = generator.count();
        let Some(end) = first.checked_add(count).filter(|&end| end <= limit) else {
            let last = u128::from(first) + u128::from(count.saturating_sub(1));
            return refuse(format!(
                "index {last} is past the end of `{method}`, which has {limit} points"
            ));
        };
        // A construction may fail to reach an index that it has. Without random access the
        // hard step is the first, and the generator stays there. A direct map reaches every index,
        // and to try one would double the time of one large matrix.
        let is_direct = matches!(method, Method::Sobol | Method::Halton | Method::Random);
        if count > 0 && len > 0 && !is_direct {
            let index = if generator.has_random_access() { end - 1 } else { first };
            generator.fill(index, &mut vec![0.0; len])?;
        }
        Ok(generator)
    }
}
