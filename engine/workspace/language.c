#include "workspace/language.h"

#include <string.h>

/* Scilab hangs at random when it is driven over standard input, so it reads a named pipe. Its
 * functions see their callers' variables, hence the % in every local name; and a user's variable
 * may hide a function, hence the aliases, and no call of a macro. predef keeps all of this safe
 * from `clear`. */
static const char scilab_script[] =
    "mode(-1); funcprot(0); lines(0);\n"
    "%sal_folder = getenv('SALTUS_SESSION');\n"
    "%sal_requests = mopen(%sal_folder + '/requests', 'rb');\n"
    "%size = size; %type = type; %matrix = matrix; %double = double; %file = file;\n"
    "%mode = mode; %mclose = mclose; %who = who;\n"
    "function %status = mclose(varargin)\n"
    "  %status = 0;\n"
    "  if %size(varargin) == 1 && %type(varargin(1)) == 10 then\n"
    "    for %id = %file()\n"
    "      if and(%id <> [0 5 6 %sal_requests]) then %status = %mclose(%id); end\n"
    "    end\n"
    "  else\n"
    "    %status = %mclose(varargin(:));\n"
    "  end\n"
    "endfunction\n"
    "function %code = %sal_next()\n"
    "  %code = ascii(mget(mget(1, 'i', %sal_requests), 'uc', %sal_requests));\n"
    "endfunction\n"
    "function %sal_reply(%failed)\n"
    "  [%why, %number, %line, %inside] = lasterror();\n"
    "  if strcat(['' %inside]) <> '' then %line = 0; end\n"
    "  mprintf('%s%d %d %d %s%s', ascii(1), mget(1, 'i', %sal_requests), bool2s(%failed <> 0),"
    " %line, strsubst(strcat([''; %why], ' '), ascii(10), ' '), ascii(2));\n"
    "endfunction\n"
    "function [%name, %value] = %sal_read(%in)\n"
    "  %head = mget(4, 'd', %in); %name = ascii(mget(%head(4), 'd', %in)); %value = [];\n"
    "  if %head(2) * %head(3) > 0 then\n"
    "    %value = %matrix(mget(%head(2) * %head(3), 'd', %in), %head(2), %head(3));\n"
    "  end\n"
    "  if %head(1) == 1 then %value = %value <> 0; end\n"
    "  if %head(1) == 2 then %value = strcat(['' ascii(%value)]); end\n"
    "endfunction\n"
    "function %done = %sal_write(%out, %name, %value)\n"
    "  if or(%type(%value) == [5 6]) then %value = full(%value); end\n"
    "  %kind = -1;\n"
    "  select %type(%value)\n"
    "  case 1 then if isreal(%value, 0) then %kind = 0; %value = %double(real(%value)); end\n"
    "  case 8 then %kind = 0; %value = %double(%value);\n"
    "  case 4 then %kind = 1; %value = bool2s(%value);\n"
    "  case 10 then if %size(%value, '*') == 1 then %kind = 2; %value = ascii(%value); end\n"
    "  end\n"
    "  %done = %kind >= 0 && %size(%size(%value), '*') == 2;\n"
    "  if %done then\n"
    "    mput([%kind, %size(%value), %size(ascii(%name), '*'), ascii(%name)], 'd', %out);\n"
    "    if %size(%value, '*') > 0 then mput(%value, 'd', %out); end\n"
    "  end\n"
    "endfunction\n"
    "function %value = %sal_take()\n"
    "  %in = mopen(%sal_folder + '/data', 'rb');\n"
    "  [%name, %value] = %sal_read(%in); %mclose(%in);\n"
    "endfunction\n"
    "function %sal_evaluate()\n"
    "  %in = mopen(%sal_folder + '/data', 'rb');\n"
    "  while %t\n"
    "    [%name, %value] = %sal_read(%in);\n"
    "    if %name == '=' then break; end\n"
    "    execstr(%name + ' = %value;');\n"
    "  end\n"
    "  %mclose(%in);\n"
    "  execstr('%value = ' + %value);\n"
    "  %out = mopen(%sal_folder + '/data', 'wb');\n"
    "  %sal_write(%out, 'ans', %value); %mclose(%out);\n"
    "endfunction\n"
    "function %sal_list(%names)\n"
    "  %out = mopen(%sal_folder + '/data', 'wb');\n"
    "  for %name = %names'\n"
    "    if and(%name <> %sal_own) && ascii(%name)(1) <> 37 then\n"
    "      execstr('%sal_write(%out, %name, ' + %name + ');', 'errcatch');\n"
    "    end\n"
    "  end\n"
    "  %mclose(%out);\n"
    "endfunction\n"
    "%sal_own = who('local');\n"
    "predef('all');\n"
    "while %t\n"
    "  %mode(-1);\n"
    "  %sal_reply(execstr(%sal_next(), 'errcatch'));\n"
    "end\n";

/* A function file: `clear all` leaves its running function and its subfunctions alone. A request
 * that starts with "@" is for this script rather than for the user's workspace. */
static const char octave_script[] =
    "function sal_serve()\n"
    "  mlock(); crash_dumps_octave_core(false);\n"
    "  data = [getenv('SALTUS_SESSION') '/data'];\n"
    "  while true\n"
    "    count = fread(stdin, 1, 'int32');\n"
    "    if isempty(count), return; end\n"
    "    code = fread(stdin, [1 count], 'char=>char');\n"
    "    number = fread(stdin, 1, 'int32'); failed = 0; why = '';\n"
    "    try\n"
    "      silent_functions(!strncmp(code, '@echo', 5));\n"
    "      if strcmp(code, '@evaluate'), evaluate(data);\n"
    "      elseif strcmp(code, '@list'), list(data);\n"
    "      elseif regexp(code, '^\\w+ = @take;$'), take(data);\n"
    "      else evalin('base', regexprep(code, '^@echo', '')); end\n"
    "    catch problem\n"
    "      failed = 1; why = regexprep(problem.message, {'\\s+', ' near line.*'}, {' ', ''});\n"
    "    end\n"
    "    printf('%c%d %d 0 %s%c', 1, number, failed, why, 2); fflush(stdout);\n"
    "  end\n"
    "end\n"
    "function [names, values] = read_all(data)\n"
    "  in = fopen(data, 'rb'); names = values = {};\n"
    "  while numel(head = fread(in, 4, 'double')) == 4\n"
    "    names{end + 1} = char(fread(in, [1 head(4)], 'double'));\n"
    "    value = reshape(fread(in, head(2) * head(3), 'double'), head(2), head(3));\n"
    "    values{end + 1} = feval({@double, @logical, @char}{head(1) + 1}, value);\n"
    "  end\n"
    "  fclose(in);\n"
    "end\n"
    "function write(out, name, value)\n"
    "  if isreal(value) && ndims(value) == 2 && !(ischar(value) && rows(value) > 1)\n"
    "    head = [islogical(value) + 2 * ischar(value), size(value), numel(name), double(name)];\n"
    "    fwrite(out, head, 'double'); fwrite(out, full(double(value)), 'double');\n"
    "  end\n"
    "end\n"
    "function take(data)\n"
    "  [names, values] = read_all(data); assignin('base', names{1}, values{1});\n"
    "end\n"
    "function evaluate(data)\n"
    "  [names, values] = read_all(data);\n"
    "  formula = evalin('base', ['@(' strjoin(names(1:end - 1), ',') ') ' values{end}]);\n"
    "  value = formula(values{1:end - 1});\n"
    "  out = fopen(data, 'wb'); write(out, 'ans', value); fclose(out);\n"
    "end\n"
    "function list(data)\n"
    "  out = fopen(data, 'wb');\n"
    "  for name = evalin('base', 'who()')', write(out, name{1}, evalin('base', name{1})); end\n"
    "  fclose(out);\n"
    "end\n";

static const SalLanguage languages[] = {
    {.name = "scilab",
     .title = "Scilab",
     .program = "scilab-cli",
     .variable = "SALTUS_SCILAB",
     .package = "scilab-cli",
     .arguments = (const char *const[]){"-nb", "-nouserstartup", "-quit", "-f", NULL},
     .script_name = "serve.sce",
     .script = scilab_script,
     .evaluate = "%sal_evaluate();",
     .take = "%sal_take()",
     .list = "%sal_list(%who('local'));",
     .clear = "clear; clearglobal(); rand('uniform');",
     .seed = "execstr('rand(''seed'', sal_seed); grand(''setsd'', sal_seed);', 'errcatch');"
             " clear sal_seed;",
     .echo = "%mode(0); ",
     .comment_starts = ""},
    {.name = "octave",
     .title = "Octave",
     .program = "octave-cli",
     .variable = "SALTUS_OCTAVE",
     .package = "octave",
     .arguments = (const char *const[]){"--no-init-file", "--quiet", "--no-history", "--eval",
                                        "addpath(getenv('SALTUS_SESSION')); sal_serve();", NULL},
     .script_name = "sal_serve.m",
     .script = octave_script,
     .reads_standard_input = true,
     .evaluate = "@evaluate",
     .take = "@take",
     .list = "@list",
     .clear = "clear all;",
     .seed = "rand('state', sal_seed); randn('state', [sal_seed 1]); clear sal_seed;",
     .echo = "@echo",
     .comment_starts = "%#",
     .has_backslash_escapes = true},
};

const SalLanguage *sal_language_find(const char *name) {
  for (size_t i = 0; name && i < sizeof languages / sizeof *languages; i++)
    if (strcmp(languages[i].name, name) == 0)
      return &languages[i];
  return NULL;
}
