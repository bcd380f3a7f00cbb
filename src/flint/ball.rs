//! Real balls: enclosures with rigorous error bounds.
