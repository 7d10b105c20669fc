using System.Text;
using Retention.Science;

namespace Retention.Cli.Terminal;

/// <summary>Asks for passwords. They are never options, since other users can list a command line.</summary>
internal static class Secret
{
    /// <summary>Reads without echo from a terminal, or else one line of standard input.</summary>
    public static string Ask(string prompt)
    {
        if (Console.IsInputRedirected)
            return Console.In.ReadLine() ?? throw new InputException($"{prompt} is expected as a line on standard input.");
        Console.Error.Write($"{prompt}: ");
        var typed = new StringBuilder();
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
        {
            if (key.Key == ConsoleKey.Backspace)
                typed.Length = Math.Max(0, typed.Length - 1);
            else if (!char.IsControl(key.KeyChar))
                typed.Append(key.KeyChar);
        }
        Console.Error.WriteLine();
        return typed.ToString();
    }

    /// <summary>Asks for a new password; at a terminal twice, since it cannot be seen.</summary>
    public static string Choose(string prompt)
    {
        var password = Ask(prompt);
        return Console.IsInputRedirected || Ask("The same again") == password ? password : throw new InputException("The two passwords differ.");
    }
}
