# Reports a run-time error: PLACE MESSAGE.
_sushi_fail_() {
  printf '%s:%s: %s\n' "$_sushi_file_" "$1" "$2" >&2
  exit 1
}

# The number of calls in progress.
_sushi_depth_=0

_sushi_has_stack_=0

# Checks a deeply nested call: PLACE. With its usual stack bash would crash
# before the limit; Linux leaves room for one of 128 MiB.
_sushi_deep_call_() {
  (( _sushi_depth_ <= 1000 )) || _sushi_fail_ "$1" 'call depth exceeded'
  (( ! _sushi_has_stack_ )) || return 0
  _sushi_has_stack_=1
  local _sushi_size_=$(ulimit -S -s)
  [[ $_sushi_size_ == unlimited ]] || (( _sushi_size_ >= 120000 )) ||
    ulimit -S -s 120000 2>/dev/null || ulimit -S -s hard
}

_sushi_unit_=0

_sushi_bool_=(false true)

declare -gA _sushi_func_ret_map_

# Puts a variable into the environment: NAME TEXT. Unsetting it first ends any
# special meaning: bash would evaluate what is assigned to RANDOM.
_sushi_export_() {
  unset -v "$1"
  export "$1=$2"
}

# For each exported variable that is passed, its name in the environment.
declare -gA _sushi_exported_

# Exports a parameter's variable again, if it is exported: VARIABLE TEXT.
_sushi_reexport_() {
  [[ -z ${_sushi_exported_["$1"]} ]] ||
    _sushi_export_ "${_sushi_exported_["$1"]}" "$2"
}

# Repeats text: PLACE TEXT COUNT.
_sushi_dup_str_() {
  local _sushi_text_=$2 _sushi_count_=$3
  (( ${#2} == 0 || _sushi_count_ <= 1000000000 / ${#2} )) ||
    _sushi_fail_ "$1" 'string too long'
  _sushi_func_ret_=
  while (( _sushi_count_ > 0 )); do
    (( _sushi_count_ % 2 == 0 )) || _sushi_func_ret_+=$_sushi_text_
    _sushi_count_=$((_sushi_count_ / 2))
    (( _sushi_count_ == 0 )) || _sushi_text_+=$_sushi_text_
  done
}

# Gives one character: PLACE TEXT INDEX.
_sushi_char_at_() {
  local LC_ALL=C.UTF-8
  (( $3 >= 0 && $3 < ${#2} )) || _sushi_fail_ "$1" 'index out of range'
  _sushi_func_ret_=${2:$3:1}
}

# Gives text with one character replaced: PLACE TEXT INDEX CHARACTER.
_sushi_with_char_() {
  local LC_ALL=C.UTF-8
  (( $3 >= 0 && $3 < ${#2} )) || _sushi_fail_ "$1" 'index out of range'
  _sushi_func_ret_=${2:0:$3}$4${2:$3+1}
}

# Orders two texts by code point.
_sushi_text_lt_() {
  local LC_ALL=C.UTF-8
  [[ "$1" < "$2" ]]
}

# Joins a path and a relative path.
_sushi_path_concat_() {
  _sushi_func_ret_=$1
  [[ "$2" != . ]] || return 0
  while [[ "$_sushi_func_ret_" == */ ]]; do
    _sushi_func_ret_=${_sushi_func_ret_%/}
  done
  _sushi_func_ret_+=/${2#./}
}

# Makes a path absolute, if it is relative.
_sushi_absolute_() {
  _sushi_func_ret_=$1
  [[ "$1" != .* ]] || _sushi_path_concat_ "$PWD" "$1"
}

# Compares two paths.
_sushi_file_eq_() {
  _sushi_absolute_ "$1"
  local _sushi_left_=$_sushi_func_ret_
  _sushi_absolute_ "$2"
  [[ "$_sushi_left_" == "$_sushi_func_ret_" || "$1" -ef "$2" ]]
}

# Compares two texts.
_sushi_text_eq_() {
  [[ "$1" == "$2" ]]
}

# Compares two arrays item by item: COMPARISON ARRAY ARRAY.
_sushi_array_eq_() {
  local -n _sushi_a_=$2 _sushi_b_=$3
  local _sushi_i_
  (( ${#_sushi_a_[@]} == ${#_sushi_b_[@]} )) || return 1
  for _sushi_i_ in "${!_sushi_a_[@]}"; do
    "$1" "${_sushi_a_[_sushi_i_]}" "${_sushi_b_[_sushi_i_]}" || return 1
  done
}

# Adds a map's entries to another map: TARGET SOURCE.
_sushi_map_merge_() {
  local -n _sushi_to_=$1 _sushi_from_=$2
  local _sushi_key_
  for _sushi_key_ in "${!_sushi_from_[@]}"; do
    _sushi_to_["$_sushi_key_"]=${_sushi_from_["$_sushi_key_"]}
  done
}

# Replaces a map's entries: TARGET SOURCE. The two may be one map.
_sushi_map_copy_() {
  [[ "$1" != "$2" ]] || return 0
  local -n _sushi_to_=$1
  _sushi_to_=()
  _sushi_map_merge_ "$1" "$2"
}
