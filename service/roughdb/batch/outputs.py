from roughdb.files.tables.xlsx_format import XLSX as XLSX
