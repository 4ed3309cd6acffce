//! Hashing for the tables of terms and names, whose keys are a few machine words.

/// Folds a word into a hash, by the two halves of a wide product.
#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// Widens a stored hash: a table wants entropy in both the high and the low bits.
#[inline]
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
