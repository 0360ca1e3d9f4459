/// Whether the last digit of `number` is the check digit of the rest. Spaces are ignored.
pub fn is_valid(number: &str) -> bool {
    let number = number.replace(' ', "");
    let mut sum = 0;
    for (place, symbol) in number.chars().rev().enumerate() {
        let Some(digit) = symbol.to_digit(10) else { return false };
        sum += if place % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit };
    }
    number.len() > 1 && sum % 10 == 0
}
