"""`make generated` runs this."""

from lifetab.plumbing.bundle import BUNDLE
from lifetab.publish.manual.pages import generated_pages

if __name__ == "__main__":
    for name, content in generated_pages().items():
        (BUNDLE / name).write_text(content, encoding="utf-8")
