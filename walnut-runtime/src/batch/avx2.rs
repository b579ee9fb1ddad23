//! Chooses the vector kernels, on a processor that has AVX2.

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::{bases, shuffle};
use crate::tables::Tables;

/// Answers the first inputs of a batch whose tracks are all in bases. Returns how many.
#[allow(unsafe_code)]
pub(super) fn run<const N: usize>(
    tables: &Tables<N>,
    inputs: &[[u64; N]],
    results: &mut [bool],
) -> usize {
    if !has_avx2() {
        return 0;
    }
    // SAFETY: AVX2 was just detected. Only `unsafe` can choose instructions at run time.
    unsafe {
        match shuffle::run(&tables.machine, inputs, results) {
            0 => bases::run(tables, inputs, results),
            answered => answered,
        }
    }
}

/// Asks the processor once. `is_x86_feature_detected!` would do this, but it needs `std`.
fn has_avx2() -> bool {
    const UNKNOWN: u8 = 0;
    const ABSENT: u8 = 1;
    const PRESENT: u8 = 2;
    static AVX2: AtomicU8 = AtomicU8::new(UNKNOWN);

    if AVX2.load(Relaxed) == UNKNOWN {
        let found = if detect_avx2() { PRESENT } else { ABSENT };
        AVX2.store(found, Relaxed);
    }
    AVX2.load(Relaxed) == PRESENT
}

#[allow(unsafe_code)]
fn detect_avx2() -> bool {
    // The leaves of CPUID and the bits of their answers, as the x86 manuals number them.
    const HIGHEST_LEAF: u32 = 0;
    const FEATURES_LEAF: u32 = 1;
    const EXTENDED_FEATURES_LEAF: u32 = 7;
    const OSXSAVE_AND_AVX: u32 = 0b11 << 27;
    const XMM_AND_YMM_REGISTERS: u64 = 0b110;
    const AVX2: u32 = 1 << 5;

    if __cpuid(HIGHEST_LEAF).eax < EXTENDED_FEATURES_LEAF {
        return false;
    }
    if __cpuid(FEATURES_LEAF).ecx & OSXSAVE_AND_AVX != OSXSAVE_AND_AVX {
        return false;
    }
    // SAFETY: OSXSAVE says that this instruction is enabled.
    let saved_by_the_system = unsafe { _xgetbv(0) };
    if saved_by_the_system & XMM_AND_YMM_REGISTERS != XMM_AND_YMM_REGISTERS {
        return false;
    }
    __cpuid_count(EXTENDED_FEATURES_LEAF, 0).ebx & AVX2 != 0
}
