//! The heap: its growth, which the host must agree to, and QuickJS's allocator.
//!
//! build.sh renames `malloc` and its kin in QuickJS to the functions here. Most of what a program
//! allocates is small and short-lived, so small blocks come from a free list for each size. Larger
//! ones come from libc. The word before a block holds its usable size.

use crate::host;
use std::arch::wasm32::{memory_grow, memory_size};
use std::ptr::{copy_nonoverlapping, null_mut};

const PAGE: usize = 1 << 16;
const WORD: usize = 4;
const ALIGN: usize = 8;
const LARGEST_SMALL: usize = 256 - WORD;
const SLAB: usize = 16 << 10;

// The engine has one thread. These live in linear memory, so restoring a snapshot restores them too.
static mut END: usize = 0;
static mut FREE: [*mut u8; 256 / ALIGN] = [null_mut(); 256 / ALIGN];
static mut SLAB_NEXT: usize = 0;
static mut SLAB_END: usize = 0;

unsafe extern "C" {
    fn malloc(size: usize) -> *mut u8;
    fn realloc(block: *mut u8, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}

/// No allocation ever fails in a way that JavaScript could catch.
#[cold]
fn exhausted() -> ! {
    unsafe { host::reserve(usize::MAX) };
    std::process::abort()
}

/// Stands in for libc's `sbrk`. It holds the engine's only `memory.grow`.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_sbrk(increment: usize) -> usize {
    unsafe {
        let pages = memory_size::<0>();
        let start = if END == 0 { pages * PAGE } else { END };
        let end = start.checked_add(increment).unwrap_or_else(|| exhausted());
        host::reserve(end);
        let missing = end.div_ceil(PAGE).saturating_sub(pages);
        // Growing is slow and untouched pages cost nothing, so ask for more than is missing.
        if missing > 0
            && memory_grow::<0>(missing.max(pages / 4)) == usize::MAX
            && memory_grow::<0>(missing) == usize::MAX
        {
            exhausted();
        }
        END = end;
        start
    }
}

unsafe fn stamp(block: *mut u8, size: usize) -> *mut u8 {
    unsafe { block.cast::<usize>().sub(1).write(size) };
    block
}

unsafe fn stamp_large(base: *mut u8, size: usize) -> *mut u8 {
    if base.is_null() {
        exhausted();
    }
    unsafe { stamp(base.add(ALIGN), size) }
}

#[inline(never)]
unsafe fn carve(stride: usize) -> *mut u8 {
    unsafe {
        if SLAB_END - SLAB_NEXT < stride {
            SLAB_NEXT = stamp_large(malloc(SLAB + ALIGN), SLAB) as usize + WORD;
            SLAB_END = SLAB_NEXT + SLAB - WORD;
        }
        let block = SLAB_NEXT + WORD;
        SLAB_NEXT += stride;
        stamp(block as *mut u8, stride - WORD)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hira_malloc(size: usize) -> *mut u8 {
    unsafe {
        if size > LARGEST_SMALL {
            return stamp_large(malloc(size.saturating_add(ALIGN)), size);
        }
        let class = (size + WORD - 1) / ALIGN;
        let block = FREE[class];
        if block.is_null() {
            return carve((class + 1) * ALIGN);
        }
        FREE[class] = block.cast::<*mut u8>().read();
        block
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hira_calloc(count: usize, size: usize) -> *mut u8 {
    let total = count.saturating_mul(size);
    unsafe {
        let block = hira_malloc(total);
        block.write_bytes(0, total);
        block
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hira_usable_size(block: *const u8) -> usize {
    if block.is_null() { 0 } else { unsafe { block.cast::<usize>().sub(1).read() } }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hira_free(block: *mut u8) {
    unsafe {
        match hira_usable_size(block) {
            0 => {}
            size @ ..=LARGEST_SMALL => {
                block.cast::<*mut u8>().write(FREE[size / ALIGN]);
                FREE[size / ALIGN] = block;
            }
            _ => free(block.sub(ALIGN)),
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn hira_realloc(block: *mut u8, size: usize) -> *mut u8 {
    unsafe {
        let old = hira_usable_size(block);
        if old > LARGEST_SMALL && size > LARGEST_SMALL {
            return stamp_large(realloc(block.sub(ALIGN), size.saturating_add(ALIGN)), size);
        }
        if size <= old && old - size < 2 * ALIGN && old != 0 {
            return block;
        }
        let moved = hira_malloc(size);
        if old != 0 {
            copy_nonoverlapping(block, moved, old.min(size));
            hira_free(block);
        }
        moved
    }
}
