//! Long arrays in a certificate: little-endian bytes, in base 64.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

macro_rules! packed {
    ($(#[$doc:meta])* $Name:ident, $Item:ty, $valid:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub(crate) struct $Name(pub Vec<$Item>);

        impl std::ops::Deref for $Name {
            type Target = [$Item];
            fn deref(&self) -> &[$Item] {
                &self.0
            }
        }

        impl Serialize for $Name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let bytes: Vec<u8> = self.0.iter().flat_map(|item| item.to_le_bytes()).collect();
                serializer.serialize_str(&STANDARD.encode(bytes))
            }
        }

        impl<'de> Deserialize<'de> for $Name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let bytes = STANDARD.decode(String::deserialize(deserializer)?).map_err(de::Error::custom)?;
                let (chunks, rest) = bytes.as_chunks();
                let items: Vec<$Item> = chunks.iter().copied().map(<$Item>::from_le_bytes).collect();
                if !rest.is_empty() || !items.iter().all($valid) {
                    return Err(de::Error::custom("a packed array is cut short or not finite"));
                }
                Ok(Self(items))
            }
        }
    };
}

packed!(
    /// Doubles, which are finite when read.
    Doubles, f64, |x| x.is_finite()
);
packed!(
    /// Indices of four bytes.
    Indices, u32, |_| true
);
