"""The server's settings. Each can be set in the environment, as MYOREHAB_<NAME>."""

from pathlib import Path

from pydantic import Field, HttpUrl
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL, make_url


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MYOREHAB_", env_ignore_empty=True)

    data_dir: Path = Path("myorehab-data")
    database_url: str | None = Field(default=None, repr=False)
    public_url: HttpUrl | None = None
    """The address in people's browsers, where a proxy hides it from the server."""
    sign_in_hours: float = Field(default=12, gt=0, le=24 * 365)
    stop_timeout_s: float = Field(default=3, gt=0, le=60)

    def resolve_database_url(self) -> URL:
        if self.database_url:
            return make_url(self.database_url)
        return URL.create("sqlite", database=str(self.data_dir.resolve() / "myorehab.db"))
