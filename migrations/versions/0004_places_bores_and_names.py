"""Jurisdictions, design limits, linings, bores and names."""

# ruff: noqa: E501
import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "jurisdictions",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("parent_id", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["parent_id"],
            ["jurisdictions.id"],
            name=op.f("fk_jurisdictions_parent_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_jurisdictions")),
    )
    with op.batch_alter_table("jurisdictions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_jurisdictions_parent_id"), ["parent_id"], unique=False)

    op.create_table(
        "terms",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("rival", sa.Text(), nullable=True),
        sa.Column("lining", sa.Text(), nullable=True),
        sa.Column("application", sa.Text(), nullable=True),
        sa.Column("remarks", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "application IN ('storm', 'sanitary', 'culvert', 'water', 'combined', 'fire')",
            name="ck_terms_application",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_terms")),
    )
    op.create_table(
        "jurisdiction_aliases",
        sa.Column("jurisdiction_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("alias", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["jurisdiction_id"],
            ["jurisdictions.id"],
            name=op.f("fk_jurisdiction_aliases_jurisdiction_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint(
            "jurisdiction_id", "position", name=op.f("pk_jurisdiction_aliases")
        ),
    )
    op.create_table(
        "name_term_means",
        sa.Column("name_term_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("meaning", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["name_term_id"],
            ["terms.id"],
            name=op.f("fk_name_term_means_name_term_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("name_term_id", "position", name=op.f("pk_name_term_means")),
    )
    op.create_table(
        "name_term_phrases",
        sa.Column("name_term_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("phrase", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["name_term_id"],
            ["terms.id"],
            name=op.f("fk_name_term_phrases_name_term_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("name_term_id", "position", name=op.f("pk_name_term_phrases")),
    )
    op.create_table(
        "code_lists",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("source_id", sa.Text(), nullable=False),
        sa.Column("read_in_id", sa.Text(), nullable=False),
        sa.Column("locator", sa.Text(), nullable=False),
        sa.Column("evidence", sa.Text(), nullable=False),
        sa.Column("remarks", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "evidence IN ('original', 'two_copies', 'one_copy')", name="ck_code_lists_evidence"
        ),
        sa.ForeignKeyConstraint(
            ["read_in_id"],
            ["sources.id"],
            name=op.f("fk_code_lists_read_in_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.ForeignKeyConstraint(
            ["source_id"],
            ["sources.id"],
            name=op.f("fk_code_lists_source_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_code_lists")),
    )
    with op.batch_alter_table("code_lists", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_code_lists_read_in_id"), ["read_in_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_code_lists_source_id"), ["source_id"], unique=False)

    op.create_table(
        "codes",
        sa.Column("code_list_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("column_name", sa.Text(), nullable=False),
        sa.Column("meaning", sa.Text(), nullable=False),
        sa.Column("read_as", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["code_list_id"],
            ["code_lists.id"],
            name=op.f("fk_codes_code_list_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint("code_list_id", "position", name=op.f("pk_codes")),
    )
    op.create_table(
        "size_series_materials",
        sa.Column("size_series_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("material_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["material_id"],
            ["materials.id"],
            name=op.f("fk_size_series_materials_material_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.ForeignKeyConstraint(
            ["size_series_id"],
            ["size_series.id"],
            name=op.f("fk_size_series_materials_size_series_id"),
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.PrimaryKeyConstraint(
            "size_series_id", "position", name=op.f("pk_size_series_materials")
        ),
    )
    with op.batch_alter_table("size_series_materials", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_size_series_materials_material_id"), ["material_id"], unique=False
        )

    with op.batch_alter_table("coefficients", schema=None) as batch_op:
        batch_op.add_column(sa.Column("on_request", sa.Boolean(), nullable=False))
        batch_op.drop_constraint(batch_op.f("ck_coefficients_application"), type_="check")
        batch_op.create_check_constraint(
            "ck_coefficients_application",
            "application IN ('storm', 'sanitary', 'culvert', 'water', 'combined', 'fire')",
        )
        batch_op.drop_constraint(batch_op.f("ck_coefficients_kind"), type_="check")
        batch_op.create_check_constraint(
            "ck_coefficients_kind",
            "kind IN ('manning_n', 'kutter_n', 'hazen_williams_c', 'roughness_height', 'strickler_k')",
        )

    with op.batch_alter_table("equations", schema=None) as batch_op:
        batch_op.drop_constraint(batch_op.f("ck_equations_application"), type_="check")
        batch_op.create_check_constraint(
            "ck_equations_application",
            "application IN ('storm', 'sanitary', 'culvert', 'water', 'combined', 'fire')",
        )
        batch_op.drop_constraint(batch_op.f("ck_equations_kind"), type_="check")
        batch_op.create_check_constraint(
            "ck_equations_kind",
            "kind IN ('manning_n', 'kutter_n', 'hazen_williams_c', 'roughness_height', 'strickler_k')",
        )

    with op.batch_alter_table("erratum_records", schema=None) as batch_op:
        batch_op.add_column(sa.Column("code_list_id", sa.Text(), nullable=True))
        batch_op.create_index(
            batch_op.f("ix_erratum_records_code_list_id"), ["code_list_id"], unique=False
        )
        batch_op.create_foreign_key(
            batch_op.f("fk_erratum_records_code_list_id"),
            "code_lists",
            ["code_list_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )
        batch_op.drop_constraint(batch_op.f("ck_erratum_records_a_record"), type_="check")
        batch_op.create_check_constraint(
            "ck_erratum_records_a_record",
            "COALESCE(coefficient_id, equation_id, size_series_id, factor_id, code_list_id) IS NOT NULL",
        )

    with op.batch_alter_table("factors", schema=None) as batch_op:
        batch_op.add_column(sa.Column("and_larger", sa.Boolean(), nullable=False))
        batch_op.add_column(sa.Column("application", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("material_id", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("conduit", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("flow_fraction", sa.Double(), nullable=True))
        batch_op.add_column(sa.Column("only_for", sa.Text(), nullable=True))
        batch_op.create_index(batch_op.f("ix_factors_material_id"), ["material_id"], unique=False)
        batch_op.create_foreign_key(
            batch_op.f("fk_factors_material_id"),
            "materials",
            ["material_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )
        batch_op.create_check_constraint(
            "ck_factors_application",
            "application IN ('storm', 'sanitary', 'culvert', 'water', 'combined', 'fire')",
        )

    with op.batch_alter_table("materials", schema=None) as batch_op:
        batch_op.add_column(sa.Column("lining", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("host_id", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("ages_like_id", sa.Text(), nullable=True))
        batch_op.create_index(
            batch_op.f("ix_materials_ages_like_id"), ["ages_like_id"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_materials_host_id"), ["host_id"], unique=False)
        batch_op.create_foreign_key(
            batch_op.f("fk_materials_ages_like_id"),
            "materials",
            ["ages_like_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )
        batch_op.create_foreign_key(
            batch_op.f("fk_materials_host_id"),
            "materials",
            ["host_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )

    with op.batch_alter_table("size_series", schema=None) as batch_op:
        batch_op.add_column(sa.Column("jurisdiction_id", sa.Text(), nullable=True))
        batch_op.create_index(
            batch_op.f("ix_size_series_jurisdiction_id"), ["jurisdiction_id"], unique=False
        )
        batch_op.create_foreign_key(
            batch_op.f("fk_size_series_jurisdiction_id"),
            "jurisdictions",
            ["jurisdiction_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )

    with op.batch_alter_table("sizes", schema=None) as batch_op:
        batch_op.add_column(sa.Column("nominal_m", sa.Double(), nullable=True))
        batch_op.add_column(sa.Column("outside_diameter_m", sa.Double(), nullable=True))
        batch_op.add_column(sa.Column("sdr", sa.Double(), nullable=True))

    with op.batch_alter_table("sources", schema=None) as batch_op:
        batch_op.add_column(sa.Column("jurisdiction_id", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("general", sa.Boolean(), nullable=False))
        batch_op.create_index(
            batch_op.f("ix_sources_jurisdiction_id"), ["jurisdiction_id"], unique=False
        )
        batch_op.create_foreign_key(
            batch_op.f("fk_sources_jurisdiction_id"),
            "jurisdictions",
            ["jurisdiction_id"],
            ["id"],
            initially="DEFERRED",
            deferrable=True,
        )
