"""Rules and scoring. The browser only draws them."""
