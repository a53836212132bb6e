/* Puts the code that every run needs side by side, so that it is mapped by a
   few page faults: the kernel maps aligned pieces of 64 KB. A pattern that no
   longer matches costs only that time. `valgrind --tool=callgrind` on a script
   of one `:` lists the functions. */
SECTIONS {
  .text.startup : ALIGN(64K) {
    KEEP(*(SORT_NONE(.init))) *crt1.o(.text) *crtbegin*.o(.text)
    *(.text.main .text.*___rust_*alloc* .text.*5shell3sys5alloc*)
    *(.text.*RawVecInner* .text.*RawVec*8grow_one* .text.*get_or_init_slow*)
    *(.text.*Timespec* .text.*CString* .text.*rc_inner_layout*)
    *(.text.*ARGV_INIT_ARRAY* .text.*FnOnce9call_once*)
    *(.text.*drop_in_place*..Value?GT* .text.*drop_in_place*..lexer..*)
    *(.text.*drop_in_place*BTreeMap?LT?usize* .text.*source..lines..FileLines*)
    *(.text.*5shell3cli3run* .text.*5shell3cli5start* .text.*LongOptions4file*)
    *(.text.*12run_named_by* .text.*8is_plain* .text.*3sys8c_string*)
    *(.text.*2fd9read_some* .text.*10read_ahead6forget* .text.*12is_same_file*)
    *(.text.*9PrivateFd* .text.*17current_directory* .text.*6c_list*)
    *(.text.*11LineCleaner* .text.*11needs_whole* .text.*10known_text6settle*)
    *(.text.*5Traps7install* .text.*9Variables5touch*)
    *(.text.*3Env3new* .text.*3Env?text* .text.*3Env9number_of*)
    *(.text.*nameref*7resolve* .text.*11note_change* .text.*10make_array*)
    *(.text.*9set_first* .text.*9Functions4find* .text.*5shell3env6import*)
    *(.text.*12check_locale* .text.*8react_to* .text.*4Word3new*)
    *(.text.*6syntax10parse_next* .text.*5shell6syntax4name*)
    *(.text.*Lexer*4scan* .text.*5Input4fill* .text.*12push_literal*)
    *(.text.*Lexer*_token17* .text.*11skip_blanks* .text.*10is_at_word*)
    *(.text.*19read_here_documents* .text.*11finish_word* .text.*11mark_tildes*)
    *(.text.*16is_reserved_word* .text.*11closes_list* .text.*14opens_compound*)
    *(.text.*6parser4list* .text.*6parser6simple*command17*)
    *(.text.*5traps*6finish* .text.*13run_exit_trap* .text.*14handle_signals*)
    *(.text.*10run_source* .text.*13read_commands* .text.*Shell?GT?3run17*)
    *(.text.*13enabled_index* .text.*10run_simple* .text.*Shell?GT?8dispatch*)
    *(.text.*Expander?GT?4word17* .text.*5alloc2rc*drop_slow*)
    /* What most scripts need next. */
    *(.text.*drop_in_place*shell..syntax* .text.*drop_in_place*shell..env..vars*)
    *(.text.*5shell3sys* .text.*5shell3env4vars* .text.*5shell6syntax3ast*)
    *(.text.*5shell6syntax5lexer* .text.*5shell6syntax6parser*)
    *(.text.*5shell4exec8commands* .text.*5shell6expand4word*)
  }
} INSERT BEFORE .text;

SECTIONS {
  /* What a script never touches stays out of the pages that it maps. */
  .text.elsewhere : {
    *(.text.*shell*lang* .text.*shell*interactive* .text.*shell*completion*)
    *(.text.*shell*history* .text.*shell*explain* .text.*shell*outline*)
    *(.text.*clap* .text.*rustyline* .text.*annotate_snippets* .text.*roff*)
    *(.text.*backtrace* .text.*gimli* .text.*addr2line* .text.*demangle*)
    *(.text.*miniz* .text.*unicode* .text.*serde* .text.*strsim* .text.*radix*)
  }
} INSERT AFTER .text;
