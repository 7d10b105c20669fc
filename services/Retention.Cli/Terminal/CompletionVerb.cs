using System.CommandLine;

namespace Retention.Cli.Terminal;

/// <summary>
/// Prints a script that has the shell ask this executable, through its <c>[suggest]</c> directive, what may follow.
/// </summary>
internal sealed class CompletionVerb : Command
{
    private const string Bash = """
        _retention() {
          local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} choice
          line=${line#*"${COMP_WORDS[0]}" }
          COMPREPLY=()
          while IFS= read -r choice; do
            [[ $choice == "$word"* && ( $word == -* || $choice != [-/]* ) ]] && COMPREPLY+=("$choice")
          done < <("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _retention retention
        """;

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = Bash,
        ["zsh"] = """
            _retention() {
              local line="${words[2,CURRENT]}"
              local -a choices=(${(f)"$(${words[1]} "[suggest:${#line}]" "$line" 2>/dev/null)"})
              [[ $PREFIX == -* ]] || choices=(${choices:#[-/]*})
              compadd -a choices || _files
            }
            compdef _retention retention
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName retention -ScriptBlock {
              param($word, $command, $cursor)
              $line = (@($command.CommandElements | Select-Object -Skip 1) -join ' ') + $(if (-not $word) { ' ' })
              retention "[suggest:$($line.Length)]" $line | Where-Object { $_.StartsWith($word) -and ($word -like '-*' -or $_ -notmatch '^[-/]') }
            }
            """,
    };

    public CompletionVerb()
        : base(
            "completion",
            "Print a script that completes verbs and options in your shell.\n"
                + "Example: source <(retention completion bash)"
        )
    {
        var shell = new Argument<string>("SHELL") { Description = "Your shell." }.AcceptOnlyFromAmong([
            .. Scripts.Keys,
        ]);
        Add(shell);
        SetAction(call => Console.WriteLine(Scripts[call.GetRequiredValue(shell)]));
    }
}
