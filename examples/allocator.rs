//! A buddy allocator, which hands out offsets into an arena. The build proves its index arithmetic:
//! blocks are aligned and within the arena, and splitting and merging neither lose nor share a byte.
//!
//! Try `cargo run --example allocator -- 100 5000 16`.

use std::collections::BTreeSet;

/// As if it came from the rest of the program.
const ARENA: u32 = 1 << 20;

walnut::walnut! {
    use ARENA = 1 << 20;
    /// The size of the smallest block.
    const GRAIN: u32 = 16;

    def is_size(size) "GRAIN <= size & size <= ARENA & and(size, size-1) = 0";
    /// Whether there can be a block of this size at this offset.
    fn is_block(offset: u32, size: u32) =
        "$is_size(size) & and(offset, size-1) = 0 & offset < ARENA";
    /// The size of the block for a request, if any is large enough.
    fn size_for(bytes: u32) -> Option<u32> = |size| "size = min{s: $is_size(s) & s >= bytes}";
    /// The offset of the other half of the block that this one was split from.
    fn buddy(offset: u32, size: u32) -> Option<u32> = |other|
        "$is_block(offset, size) & size < ARENA & other = xor(offset, size)";

    theorem blocks_fit = "Ao,s $is_block(o, s) => o+s <= ARENA";
    theorem blocks_are_aligned = "Ao,s $is_block(o, s) => o % GRAIN = 0";
    theorem less_than_half_is_wasted = "An (GRAIN <= n & n <= ARENA) => $size_for(n) < 2*n";
    theorem a_split_gives_buddies = "Ao,s ($is_block(o, 2*s) & s >= GRAIN) =>
        ($buddy(o, s) = o+s & $buddy(o+s, s) = o)";
    theorem buddies_merge = "Ao,s,b $buddy(o, s, b) => (abs(o-b) = s & $is_block(min(o, b), 2*s))";
    theorem blocks_overlap_only_by_nesting =
        "Ao,s,p,t ($is_block(o, s) & $is_block(p, t) & s <= t & o < p+t & p < o+s) =>
            (p <= o & o+s <= p+t)";
}

/// Blocks are ordered by size first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Block {
    size: u32,
    offset: u32,
}

#[derive(Debug, PartialEq)]
struct Allocator {
    free: BTreeSet<Block>,
}

impl Allocator {
    fn new() -> Allocator {
        let (size, offset) = (ARENA, 0);
        let free = BTreeSet::from([Block { size, offset }]);
        Allocator { free }
    }

    /// Takes the smallest free block that will do, and splits off what is not needed.
    fn allocate(&mut self, bytes: u32) -> Option<Block> {
        let size = size_for(bytes)?;
        let mut block = *self.free.range(Block { size, offset: 0 }..).next()?;
        self.free.remove(&block);
        while block.size > size {
            block.size /= 2;
            let offset = block.offset + block.size;
            self.free.insert(Block { offset, ..block });
        }
        Some(block)
    }

    /// Takes back a block, and merges it with its buddy for as long as that is free.
    fn release(&mut self, mut block: Block) {
        assert!(is_block(block.offset, block.size));
        while let Some(offset) = buddy(block.offset, block.size)
            && self.free.remove(&Block { offset, ..block })
        {
            block.offset = block.offset.min(offset);
            block.size *= 2;
        }
        self.free.insert(block);
    }
}

fn main() {
    let mut allocator = Allocator::new();
    let mut blocks = Vec::new();
    for request in std::env::args().skip(1) {
        match request.parse().map(|bytes| allocator.allocate(bytes)) {
            Ok(Some(block)) => {
                println!("{request} bytes: {block:?}");
                blocks.push(block);
            }
            Ok(None) => println!("{request} bytes: no room"),
            Err(error) => eprintln!("{request}: {error}"),
        }
    }
    for block in blocks {
        allocator.release(block);
    }
    println!("free again: {:?}", allocator.free);
}

#[test]
fn no_byte_is_shared_or_lost() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut allocator = Allocator::new();
    let mut held: Vec<Block> = Vec::new();
    for _ in 0..5000 {
        let bytes = random.u32(..=ARENA) >> random.u32(..20);
        if let Some(block) = allocator.allocate(bytes) {
            assert_eq!(block.size, bytes.max(GRAIN).next_power_of_two());
            let end = |block: &Block| block.offset + block.size;
            let is_apart =
                |other: &Block| end(other) <= block.offset || end(&block) <= other.offset;
            assert!(end(&block) <= ARENA && held.iter().all(is_apart));
            held.push(block);
        }
        if !held.is_empty() && random.bool() {
            allocator.release(held.swap_remove(random.usize(..held.len())));
        }
    }
    for block in held {
        allocator.release(block);
    }
    assert_eq!(allocator, Allocator::new());
    assert_eq!(allocator.allocate(ARENA + 1), None);
}
