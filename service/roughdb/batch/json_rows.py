from roughdb.files.tables.json_format import check_json_size as check_json_size
from roughdb.files.tables.json_format import looks_like_json as looks_like_json
