def ordinal(number):
    """The number with its English ending, such as "22nd"."""
    last_two = abs(number) % 100
    endings = {} if 11 <= last_two <= 13 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(last_two % 10, 'th')}"
