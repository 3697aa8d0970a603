/* The syntax of C99, without its preprocessor, as a grammar of a real language's size. Its conflict is the dangling else. */
%token NAME TYPE_NAME NUMBER STRING
%token ARROW UP DOWN SHL SHR LE GE EQ NE AND OR DOTS
%token SET_MUL SET_DIV SET_MOD SET_ADD SET_SUB SET_SHL SET_SHR SET_AND SET_XOR SET_OR
%token AUTO EXTERN REGISTER STATIC TYPEDEF INLINE CONST RESTRICT VOLATILE
%token VOID BOOL CHAR SHORT INT LONG FLOAT DOUBLE SIGNED UNSIGNED COMPLEX STRUCT UNION ENUM
%token BREAK CASE CONTINUE DEFAULT DO ELSE FOR GOTO IF RETURN SIZEOF SWITCH WHILE
%%
file : outer | file outer ;
outer : function | declaration ;
function : specifiers declarator block | specifiers declarator declarations block ;
declarations : declaration | declarations declaration ;

declaration : specifiers ';' | specifiers definitions ';' ;
specifiers : storage | storage specifiers | type | type specifiers | qualifier | qualifier specifiers
  | INLINE | INLINE specifiers ;
definitions : definition | definitions ',' definition ;
definition : declarator | declarator '=' initializer ;
storage : AUTO | EXTERN | REGISTER | STATIC | TYPEDEF ;
qualifier : CONST | RESTRICT | VOLATILE ;
qualifiers : qualifier | qualifiers qualifier ;
type : VOID | BOOL | CHAR | SHORT | INT | LONG | FLOAT | DOUBLE | SIGNED | UNSIGNED | COMPLEX | TYPE_NAME
  | record | enumeration ;
record : tag NAME | tag '{' members '}' | tag NAME '{' members '}' ;
tag : STRUCT | UNION ;
members : member | members member ;
member : typing fields ';' ;
typing : type | type typing | qualifier | qualifier typing ;
fields : field | fields ',' field ;
field : declarator | ':' constant | declarator ':' constant ;
enumeration : ENUM NAME | ENUM '{' enumerators '}' | ENUM '{' enumerators ',' '}'
  | ENUM NAME '{' enumerators '}' | ENUM NAME '{' enumerators ',' '}' ;
enumerators : enumerator | enumerators ',' enumerator ;
enumerator : NAME | NAME '=' constant ;
declarator : direct | stars direct ;
direct : NAME | '(' declarator ')'
  | direct '[' ']' | direct '[' '*' ']' | direct '[' assignment ']' | direct '[' qualifiers ']'
  | direct '[' qualifiers '*' ']' | direct '[' qualifiers assignment ']'
  | direct '[' STATIC assignment ']' | direct '[' STATIC qualifiers assignment ']'
  | direct '[' qualifiers STATIC assignment ']'
  | direct '(' ')' | direct '(' prototype ')' | direct '(' names ')' ;
stars : '*' | '*' stars | '*' qualifiers | '*' qualifiers stars ;
prototype : parameters | parameters ',' DOTS ;
parameters : parameter | parameters ',' parameter ;
parameter : specifiers | specifiers declarator | specifiers nameless ;
names : NAME | names ',' NAME ;
written_type : typing | typing nameless ;
nameless : stars | suffixes | stars suffixes ;
suffixes : '(' nameless ')' | '[' ']' | '[' '*' ']' | '[' assignment ']' | '(' ')' | '(' prototype ')'
  | suffixes '[' ']' | suffixes '[' '*' ']' | suffixes '[' assignment ']'
  | suffixes '(' ')' | suffixes '(' prototype ')' ;
initializer : assignment | '{' initializers '}' | '{' initializers ',' '}' ;
initializers : initializer | designators '=' initializer
  | initializers ',' initializer | initializers ',' designators '=' initializer ;
designators : designator | designators designator ;
designator : '[' constant ']' | '.' NAME ;

block : '{' '}' | '{' items '}' ;
items : item | items item ;
item : declaration | statement ;
statement : block | effect | labelled | choice | loop | jump ;
effect : ';' | expression ';' ;
labelled : NAME ':' statement | CASE constant ':' statement | DEFAULT ':' statement ;
choice : IF '(' expression ')' statement | IF '(' expression ')' statement ELSE statement
  | SWITCH '(' expression ')' statement ;
loop : WHILE '(' expression ')' statement | DO statement WHILE '(' expression ')' ';'
  | FOR '(' effect effect ')' statement | FOR '(' effect effect expression ')' statement
  | FOR '(' declaration effect ')' statement | FOR '(' declaration effect expression ')' statement ;
jump : GOTO NAME ';' | CONTINUE ';' | BREAK ';' | RETURN ';' | RETURN expression ';' ;

expression : assignment | expression ',' assignment ;
assignment : conditional | unary setter assignment ;
setter : '=' | SET_MUL | SET_DIV | SET_MOD | SET_ADD | SET_SUB | SET_SHL | SET_SHR | SET_AND | SET_XOR | SET_OR ;
constant : conditional ;
conditional : either | either '?' expression ':' conditional ;
either : both | either OR both ;
both : union | both AND union ;
union : difference | union '|' difference ;
difference : mask | difference '^' mask ;
mask : equality | mask '&' equality ;
equality : ordering | equality EQ ordering | equality NE ordering ;
ordering : shift | ordering '<' shift | ordering '>' shift | ordering LE shift | ordering GE shift ;
shift : sum | shift SHL sum | shift SHR sum ;
sum : product | sum '+' product | sum '-' product ;
product : cast | product '*' cast | product '/' cast | product '%' cast ;
cast : unary | '(' written_type ')' cast ;
unary : postfix | UP unary | DOWN unary | sign cast | SIZEOF unary | SIZEOF '(' written_type ')' ;
sign : '&' | '*' | '+' | '-' | '~' | '!' ;
postfix : primary | postfix '[' expression ']' | postfix '(' ')' | postfix '(' arguments ')'
  | postfix '.' NAME | postfix ARROW NAME | postfix UP | postfix DOWN
  | '(' written_type ')' '{' initializers '}' | '(' written_type ')' '{' initializers ',' '}' ;
arguments : assignment | arguments ',' assignment ;
primary : NAME | NUMBER | STRING | '(' expression ')' ;
