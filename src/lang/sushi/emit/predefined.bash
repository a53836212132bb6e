# The status of the latest command or capture.
_sushi_last_status_=0

# Counts the characters of a text.
_sushi_length_() {
  local LC_ALL=C.UTF-8
  _sushi_func_ret_=${#1}
}

# A merge sort: numbers|texts ITEM...
_sushi_sort_() {
  _sushi_func_ret_array_=("${@:2}")
  (( $# > 2 )) || return 0
  local _sushi_half_=$((($# - 1) / 2)) _sushi_i_=0 _sushi_item_
  _sushi_sort_ "$1" "${@:2:_sushi_half_}"
  local -a _sushi_left_=("${_sushi_func_ret_array_[@]}") _sushi_merged_=()
  _sushi_sort_ "$1" "${@:_sushi_half_+2}"
  for _sushi_item_ in "${_sushi_func_ret_array_[@]}"; do
    while (( _sushi_i_ < _sushi_half_ )); do
      if [[ $1 == numbers ]]; then
        (( _sushi_left_[_sushi_i_] < _sushi_item_ )) || break
      else
        [[ "${_sushi_left_[_sushi_i_]}" < "$_sushi_item_" ]] || break
      fi
      _sushi_merged_+=("${_sushi_left_[_sushi_i_]}")
      _sushi_i_=$((_sushi_i_ + 1))
    done
    _sushi_merged_+=("$_sushi_item_")
  done
  _sushi_func_ret_array_=("${_sushi_merged_[@]}" "${_sushi_left_[@]:_sushi_i_}")
}

# Gives a map's keys in ascending order: numbers|texts MAP.
_sushi_keys_() {
  local LC_ALL=C.UTF-8
  local -n _sushi_from_=$2
  local -a _sushi_stored_=("${!_sushi_from_[@]}")
  _sushi_sort_ "$1" "${_sushi_stored_[@]#k}"
}

# Gives a map without one key: MAP KEY.
_sushi_without_() {
  local -n _sushi_from_=$1
  local _sushi_key_
  _sushi_func_ret_map_=()
  for _sushi_key_ in "${!_sushi_from_[@]}"; do
    [[ "$_sushi_key_" == "k$2" ]] ||
      _sushi_func_ret_map_["$_sushi_key_"]=${_sushi_from_["$_sushi_key_"]}
  done
}

# Looks for an item: COMPARISON WANTED ITEM...
_sushi_has_item_() {
  local _sushi_item_
  for _sushi_item_ in "${@:3}"; do
    ! "$1" "$2" "$_sushi_item_" || return 0
  done
  return 1
}

# Removes ASCII white space from both ends of a text.
_sushi_trim_() {
  local _sushi_blanks_=$' \t\n\r\v\f'
  local _sushi_text_=${1#"${1%%[!$_sushi_blanks_]*}"}
  _sushi_func_ret_=${_sushi_text_%"${_sushi_text_##*[!$_sushi_blanks_]}"}
}

# Tests whether a text spells an Int, and gives it. One that is too large
# wraps, and so no longer has the same digits.
_sushi_is_int_() {
  _sushi_trim_ "$1"
  local _sushi_digits_=${_sushi_func_ret_#[-+]} _sushi_sign_=
  [[ "$_sushi_func_ret_" != -* ]] || _sushi_sign_=-
  [[ -n $_sushi_digits_ && $_sushi_digits_ != *[!0123456789]* ]] || return 1
  _sushi_digits_=${_sushi_digits_#"${_sushi_digits_%%[!0]*}"}
  _sushi_func_ret_=$((${_sushi_sign_}10#0$_sushi_digits_))
  [[ -z $_sushi_digits_ || $_sushi_func_ret_ == "$_sushi_sign_$_sushi_digits_" ]]
}

# Gives the Int that a text spells: PLACE TEXT.
_sushi_int_() {
  _sushi_is_int_ "$2" || _sushi_fail_ "$1" 'not a number'
}

# Gives the Path that a text names.
_sushi_to_path_() {
  _sushi_func_ret_=$1
  [[ "$1" == /* ]] || _sushi_path_concat_ "$PWD" "${1:-.}"
}

# Adds the characters of a text to the result. A long one is halved first,
# since bash counts from the start to find each character.
_sushi_characters_() {
  local LC_ALL=C.UTF-8
  local _sushi_count_=${#1} _sushi_i_
  if (( _sushi_count_ > 64 )); then
    _sushi_characters_ "${1:0:_sushi_count_/2}"
    _sushi_characters_ "${1:_sushi_count_/2}"
    return
  fi
  for (( _sushi_i_ = 0; _sushi_i_ < _sushi_count_; _sushi_i_++ )); do
    _sushi_func_ret_array_+=("${1:_sushi_i_:1}")
  done
}

# Splits in one pass: TEXT BYTE. The line break that `<<<` adds is dropped.
_sushi_cut_at_byte_() {
  command mapfile -t -d "$2" _sushi_func_ret_array_ <<< "$1$2"
  unset '_sushi_func_ret_array_[-1]'
}

# Splits at each separator: TEXT SEPARATOR. A long separator is replaced by a
# control character, if the text has none. Bash matches bytes far faster than
# characters, and in UTF-8 the matches are the same.
_sushi_split_() {
  local LC_ALL=C
  local _sushi_text_=$1 _sushi_mark_=$'\037'
  _sushi_func_ret_array_=()
  if [[ -z $2 ]]; then
    _sushi_characters_ "$1"
  elif (( ${#2} == 1 )); then
    _sushi_cut_at_byte_ "$1" "$2"
  elif [[ "$1" != *"$_sushi_mark_"* ]]; then
    _sushi_cut_at_byte_ "${1//"$2"/$_sushi_mark_}" "$_sushi_mark_"
  else
    while [[ "$_sushi_text_" == *"$2"* ]]; do
      _sushi_func_ret_array_+=("${_sushi_text_%%"$2"*}")
      _sushi_text_=${_sushi_text_#*"$2"}
    done
    _sushi_func_ret_array_+=("$_sushi_text_")
  fi
}

# Gives the lines of a text.
_sushi_lines_() {
  _sushi_func_ret_array_=()
  [[ -n $1 ]] || return 0
  _sushi_cut_at_byte_ "$1" $'\n'
  [[ -n ${_sushi_func_ret_array_[-1]} ]] || unset '_sushi_func_ret_array_[-1]'
}

# Joins texts: SEPARATOR ITEM...
_sushi_join_() {
  local _sushi_item_
  _sushi_func_ret_=${2-}
  for _sushi_item_ in "${@:3}"; do
    _sushi_func_ret_+=$1$_sushi_item_
  done
}

# Gives the Paths that a pattern matches. One without wildcards expands to
# itself, so its backslashes are removed here and its file is looked for.
_sushi_glob_() {
  local - IFS= LC_ALL=C.UTF-8 GLOBSORT= _sushi_restore_=-u _sushi_item_
  ! shopt -q nullglob || _sushi_restore_=-s
  shopt -s nullglob
  set +f
  _sushi_func_ret_array_=()
  for _sushi_item_ in $1; do
    if [[ "$_sushi_item_" == "$1" && "$1" == *\\* ]]; then
      read -d '' _sushi_item_ <<< "$1."
      _sushi_item_=${_sushi_item_%.?}
    fi
    [[ -e $_sushi_item_ || -L $_sushi_item_ ]] || continue
    _sushi_to_path_ "$_sushi_item_"
    _sushi_func_ret_array_+=("$_sushi_func_ret_")
  done
  shopt "$_sushi_restore_" nullglob
}

# Gives an environment variable. Only a plain name is looked up here, since
# bash would evaluate a subscript, and has no variable for any other name.
_sushi_env_() {
  _sushi_func_ret_=
  if [[ "$1" != [A-Za-z_]* || "$1" == *[!A-Za-z0-9_]* ]]; then
    _sushi_func_ret_=$(command -p printenv -- "$1" && printf .)
    _sushi_func_ret_=${_sushi_func_ret_%?.}
  elif [[ -n ${!1-} && ${!1@a} == *x* ]]; then
    _sushi_func_ret_=${!1}
  fi
}
