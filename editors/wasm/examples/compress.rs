//! Compresses standard input as xz, to standard output. The playground's build runs it on the module.

use std::io;

use lzma_rust2::{CheckType, XzOptions, XzWriter};

fn main() -> io::Result<()> {
    let mut options = XzOptions::with_preset(9);
    options.set_check_sum_type(CheckType::Crc32);
    let lzma = &mut options.lzma_options;
    // The decoder sets aside the whole window, so that is no larger than the module needs.
    (lzma.dict_size, lzma.nice_len) = (8 << 20, 273);
    // WebAssembly is a stream of bytes with no alignment, in which one byte says much about the next.
    (lzma.lc, lzma.pb) = (4, 0);
    let mut writer = XzWriter::new(io::stdout().lock(), options)?;
    io::copy(&mut io::stdin().lock(), &mut writer)?;
    writer.finish().map(drop)
}
