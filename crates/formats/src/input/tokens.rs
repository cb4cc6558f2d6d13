//! Words and numbers in a line of text.

/// The greatest integer that JavaScript tells from its neighbours.
pub const MAX_SAFE: i64 = (1 << 53) - 1;

/// A piece of a file as it appears in a message: cut short, and with control characters escaped.
pub fn quoted(text: &[u8]) -> String {
    const MOST: usize = 60;
    let shown = String::from_utf8_lossy(&text[..text.len().min(MOST)]);
    let escaped = shown.escape_debug().to_string().replace("\\\"", "\"");
    format!("'{escaped}{}'", if text.len() > MOST { "…" } else { "" })
}

/// The length of the blank that `text` begins with: a space, a tab, a no-break space, a stray
/// byte-order mark, or the Ctrl-Z with which DOS ends a file.
#[inline]
pub fn blank_length(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | 0x0C | 0x1A, ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        [0xEF, 0xBB, 0xBF, ..] => 3,
        _ => 0,
    }
}

#[inline]
pub fn trim_start(mut text: &[u8]) -> &[u8] {
    while let length @ 1.. = blank_length(text) {
        text = &text[length..];
    }
    text
}

#[inline]
pub fn trim(text: &[u8]) -> &[u8] {
    let mut text = trim_start(text);
    while let [rest @ .., b' ' | b'\t' | 0x0C | 0x1A] | [rest @ .., 0xC2, 0xA0] = text {
        text = rest;
    }
    text
}

/// The words of a line.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    trim(line).split(|&byte| byte == b' ' || byte == b'\t').filter(|word| !word.is_empty())
}

/// Digits as a number, or `u64::MAX` if there are too many.
#[inline]
pub fn count(word: &[u8]) -> Option<u64> {
    let add = |sum: u64, byte: &u8| {
        byte.is_ascii_digit().then(|| sum.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    word.iter().try_fold(0, add).filter(|_| !word.is_empty())
}

/// The words of a line as counts, if there are at most `most` and all are counts.
pub fn counts(line: &[u8], most: usize) -> Option<Vec<u64>> {
    words(line).take(most + 1).map(count).collect::<Option<Vec<_>>>().filter(|all| all.len() <= most)
}

/// A safe integer that is written as JavaScript would write it: `7` and `-7`, but not `007` or `+7`.
#[inline]
pub fn plain_integer(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word {
        b"0" => return Some(0),
        [b'-', b'1'..=b'9', ..] => (-1, &word[1..]),
        [b'1'..=b'9', ..] => (1, word),
        _ => return None,
    };
    count(digits).filter(|&value| value <= MAX_SAFE as u64).map(|value| sign * value as i64)
}

/// The value and the length of the 1 to 15 digits that `window` begins with, eight at a time.
#[inline(always)]
pub fn leading_digits(window: &[u8; 16]) -> Option<(i64, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    const POWERS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let scan = |half: &[u8]| {
        let digits = u64::from_le_bytes(half.try_into().expect("eight bytes")) ^ (0x30 * EACH);
        let others = (digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH);
        let length = others.trailing_zeros() / 8;
        let ones = digits.unbounded_shl(64 - 8 * length);
        let tens = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
        let hundreds = (tens.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
        (hundreds.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize)
    };
    match scan(&window[..8]) {
        (_, 0) => None,
        (high, 8) => {
            let (low, length) = scan(&window[8..]);
            POWERS.get(length).map(|power| ((high * power + low) as i64, 8 + length))
        }
        (value, length) => Some((value as i64, length)),
    }
}

/// A number with a decimal point or an exponent, finite or not.
pub fn real(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok()
}

/// [`real`] for a number in which `mark` stands for `usual`.
pub fn real_with(word: &[u8], mark: &[u8], usual: u8) -> Option<f64> {
    let at = word.iter().position(|byte| mark.contains(byte))?;
    let mut room = [0; 400];
    let copy = room.get_mut(..word.len())?;
    copy.copy_from_slice(word);
    copy[at] = usual;
    real(copy)
}

/// Whether `word` is a number of any spelling.
pub fn is_numeric(word: &[u8]) -> bool {
    real(word).or_else(|| real_with(word, b",", b'.')).is_some()
}

/// A safe integer of any spelling, such as `007`, `7.0` or `7e0`.
pub fn whole_number(word: &[u8]) -> Option<i64> {
    real(word)
        .filter(|value| value.fract() == 0.0 && value.abs() <= MAX_SAFE as f64)
        .map(|value| value as i64)
}

/// Whether `word` is empty, or how R, NumPy, Excel and databases write a value that they do not have.
pub fn is_missing(word: &[u8]) -> bool {
    let marks = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"];
    marks.iter().any(|mark| word.eq_ignore_ascii_case(mark.as_bytes()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn digits_read_eight_at_a_time_agree_with_the_standard_parser(digits in "[0-9]{0,16}", rest: [u8; 16]) {
            let window: [u8; 16] = [digits.as_bytes(), &rest].concat()[..16].try_into().unwrap();
            let length = window.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let value = str::from_utf8(&window[..length]).unwrap().parse::<i64>().ok();
            prop_assert_eq!(leading_digits(&window), value.filter(|_| length < 16).map(|value| (value, length)));
        }
    }
}
