//! Stands in for libc's `memcpy`, which is slow for the short texts that QuickJS mostly copies.

use std::ptr::copy_nonoverlapping;

/// Copies between one and two `Piece`s, as a first and a last piece that may overlap.
#[inline(always)]
unsafe fn copy_ends<Piece>(to: *mut u8, from: *const u8, length: usize) {
    unsafe {
        for at in [0, length - size_of::<Piece>()] {
            to.add(at).cast::<Piece>().write_unaligned(from.add(at).cast::<Piece>().read_unaligned());
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, length: usize) -> *mut u8 {
    unsafe {
        if length < 8 {
            if length >= 4 {
                copy_ends::<u32>(to, from, length)
            } else if length >= 2 {
                copy_ends::<u16>(to, from, length)
            } else if length == 1 {
                *to = *from
            }
        } else if length <= 16 {
            copy_ends::<u64>(to, from, length)
        } else if length <= 32 {
            copy_ends::<u128>(to, from, length)
        } else if length <= 64 {
            copy_ends::<u128>(to, from, 32);
            copy_ends::<u128>(to.add(length - 32), from.add(length - 32), 32)
        } else {
            // This becomes `memory.copy`, for which V8 leaves the wasm.
            copy_nonoverlapping(from, to, length)
        }
    }
    to
}
