//! Access to two features of the processor: vector instructions and prefetching.
//!
//! A binary that is compiled for AVX2 does not start on older processors. So the hot loops are
//! compiled twice, and [`vectorized`] picks a version at run time. [`prefetch`] lets the lookups in
//! a large table wait for memory together and not one after another. Neither can change a result.

/// Runs `work` compiled for AVX2 if this processor has it.
///
/// Only code that is inlined into this call gets those instructions. So the closure, and every hot
/// function and closure under it, is marked `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
            // SAFETY: the features that `with_avx2` enables were just detected.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// Starts to bring `table[index]` into the cache, and does not wait for it. Any index will do.
#[inline(always)]
pub(crate) fn prefetch<T>(table: &[T], index: usize) {
    let address = table.as_ptr().wrapping_add(index);
    // SAFETY: a prefetch reads nothing that the program sees, and cannot fault at any address.
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    // SAFETY: as above.
    #[cfg(target_arch = "aarch64")]
    #[allow(unsafe_code)]
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
