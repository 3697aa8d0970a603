/* An ambiguous grammar, in which precedence declarations settle every conflict. */
%token NUM
%nonassoc '<'
%left '+' '-'
%left '*' '/'
%precedence NEG
%right '^'
%%
exp : NUM
    | exp '<' exp        { $$ = $1 < $3; }
    | exp '+' exp        { $$ = $1 + $3; }
    | exp '-' exp        { $$ = $1 - $3; }
    | exp '*' exp        { $$ = $1 * $3; }
    | exp '/' exp        { $$ = $1 / $3; }
    | exp '^' exp        { $$ = power($1, $3); }
    | '-' exp %prec NEG  { $$ = -$2; }
    | '(' exp ')'        { $$ = $2; }
    ;
