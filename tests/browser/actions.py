"""What people do on the pages."""

from playwright.sync_api import expect

from tests.stack import PASSWORD


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def heading(page, title):
    return page.get_by_role("heading", name=title)


def press(page, key, name):
    """Presses the key once the button that it works is there."""
    expect(button(page, name)).to_be_enabled()
    page.keyboard.press(key)


def sign_in(page, email, password=PASSWORD):
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password", exact=True).fill(password)
    page.keyboard.press("Enter")
