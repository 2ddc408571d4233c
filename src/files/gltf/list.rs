//! The lists of numbers that a glTF file's accessors describe.

use gltf::json::accessor::ComponentType;

use crate::files::error::GltfError;

/// Strided rows of numbers in a buffer. `bytes` must be long enough for `count` rows.
pub struct Rows<'a> {
    pub bytes: &'a [u8],
    pub count: usize,
    pub stride: usize,
    pub component: ComponentType,
}

impl<'a> Rows<'a> {
    /// Rows of `width` numbers with nothing between them.
    pub fn packed(bytes: &'a [u8], count: usize, component: ComponentType, width: usize) -> Self {
        Self { bytes, count, stride: width * component.size(), component }
    }

    fn number(&self, row: usize, column: usize) -> f64 {
        let at = &self.bytes[row * self.stride + column * self.component.size()..];
        match self.component {
            ComponentType::I8 => (at[0] as i8).into(),
            ComponentType::U8 => at[0].into(),
            ComponentType::I16 => i16::from_le_bytes([at[0], at[1]]).into(),
            ComponentType::U16 => u16::from_le_bytes([at[0], at[1]]).into(),
            ComponentType::U32 => u32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(),
            ComponentType::F32 => f32::from_le_bytes([at[0], at[1], at[2], at[3]]).into(),
        }
    }

    /// Finds a value by binary search. The rows must be in ascending order.
    fn position_of(&self, wanted: f64) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            if self.number(middle, 0) < wanted { low = middle + 1 } else { high = middle }
        }
        (low < self.count && self.number(low, 0) == wanted).then_some(low)
    }
}

/// The contents of an accessor. It is read in place, since many small meshes may share one large accessor.
pub struct List<'a> {
    pub count: usize,
    pub width: usize,
    /// Whole numbers that stand for the range from 0 to 1 are divided by this.
    pub divisor: f64,
    pub dense: Option<Rows<'a>>,
    /// The indices of the rows that a sparse accessor replaces, and their new values.
    pub sparse: Option<[Rows<'a>; 2]>,
    pub damaged: GltfError,
}

impl List<'_> {
    pub fn row<const N: usize>(&self, row: usize) -> Result<[f64; N], GltfError> {
        if row >= self.count || N > self.width {
            return Err(self.damaged.clone());
        }
        let replaced =
            self.sparse.as_ref().and_then(|[places, values]| Some((values, places.position_of(row as f64)?)));
        let source = replaced.or(self.dense.as_ref().map(|rows| (rows, row)));
        Ok(std::array::from_fn(|column| {
            source.map_or(0.0, |(rows, row)| rows.number(row, column) / self.divisor)
        }))
    }
}
