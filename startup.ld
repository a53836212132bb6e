/* Puts the code that every run needs side by side, so that it is mapped by a
   few page faults. A pattern that no longer matches costs only that time.
   `valgrind --tool=callgrind` on `shell -c :` lists the functions. */
SECTIONS {
  .text.startup : {
    *crt1.o(.text) *crtbegin*.o(.text)
    *(.text.main .text.*___rust_*alloc* .text.*sys..alloc..*)
    *(.text.*raw_vec* .text.*thread_local* .text.*Timespec* .text.*CString*)
    *(.text.*rc_inner_layout* .text.*ARGV_INIT_ARRAY* .text.*FnOnce9call_once*)
    *(.text.*5alloc2rc*drop_slow* .text.*drop_in_place*shell..env..vars*)
    *(.text.*drop_in_place*shell..syntax*)
    *(.text.*5shell3cli3run* .text.*5shell3cli5start* .text.*LongOptions*)
    *(.text.*5shell3cli13startup_files*)
    *(.text.*5shell3sys* .text.*shell..sys..*)
    *(.text.*5shell6source6decode* .text.*shell..source..lines*)
    *(.text.*5shell6source5lines* .text.*LocalKey*4with* .text.*7profile6finish*)
    *(.text.*drop_in_place*BTreeMap?LT?usize*)
    *(.text.*5shell3env3Env* .text.*5shell3env4vars* .text.*5shell3env5traps*)
    *(.text.*5shell3env6import* .text.*5shell3env9functions*)
    *(.text.*5shell3env9reactions* .text.*5shell3env5known*)
    *(.text.*5shell6syntax10parse_next* .text.*5shell6syntax3ast*)
    *(.text.*5shell6syntax4name* .text.*5shell6syntax5lexer*)
    *(.text.*5shell6syntax6parser*)
    *(.text.*5shell4exec5traps* .text.*5shell4exec6script*)
    *(.text.*5shell4exec7builtin* .text.*5shell4exec8commands36*)
    *(.text.*5shell4exec8commands6simple* .text.*5shell6expand4word*)
  }
  /* What a script never touches stays out of the pages that it maps. */
  .text.elsewhere : {
    *(.text.*shell*lang* .text.*shell*interactive* .text.*shell*completion*)
    *(.text.*shell*history* .text.*shell*explain* .text.*shell*outline*)
    *(.text.*clap* .text.*rustyline* .text.*annotate_snippets* .text.*roff*)
    *(.text.*backtrace* .text.*gimli* .text.*addr2line* .text.*demangle*)
    *(.text.*miniz* .text.*unicode* .text.*serde* .text.*strsim* .text.*radix*)
  }
} INSERT AFTER .text;
