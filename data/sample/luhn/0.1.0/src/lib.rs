/// Whether the last digit of `number` is the check digit of the rest.
pub fn is_valid(number: &str) -> bool {
    let mut sum = 0;
    for (place, symbol) in number.chars().rev().enumerate() {
        let Some(digit) = symbol.to_digit(10) else { return false };
        sum += if place % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit };
    }
    sum % 10 == 0
}
