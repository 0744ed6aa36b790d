# Prints what bash offers at the end of the line $2, given the completions in folder $1.
for completions in "$1"/*.bash; do source "$completions"; done
read -ra COMP_WORDS <<<"${2//=/ = }"
[[ $2 == *' ' ]] && COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
current=${COMP_WORDS[COMP_CWORD]}
read -r _ _ completer _ < <(complete -p "${COMP_WORDS[0]}")
"$completer" "${COMP_WORDS[0]}" "${current#=}" "${COMP_WORDS[COMP_CWORD - 1]}"
printf '%s\n' "${COMPREPLY[@]}"
