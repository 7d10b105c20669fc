using System.Text;
using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Methods;

/// <summary>A method as a YAML file that explains itself. JSON, being YAML, is read too.</summary>
public static class MethodFile
{
    // Ten thousand listed compounds fit.
    private const int MostCharacters = 1_000_000;

    /// <summary>Reads a method file, however its text is encoded.</summary>
    /// <param name="file">The file.</param>
    /// <param name="warn">Is told, with the file's name, where a code page had to be guessed.</param>
    /// <exception cref="InputException">A key is unknown or a value impossible; the place gives its line.</exception>
    public static Method Read(SourceFile file, Action<string>? warn = null)
    {
        file = file.Unpacked();
        try
        {
            var text = Encoding.UTF8.GetString(TextDecoding.ToUtf8(file.Content).Span);
            var method = Parse(text, file.Name);
            var warnings = new List<string>();
            TextDecoding.WarnOfGuess(
                file.Content.Span,
                text.Split('\r', '\n').Select(line => line.Trim()).Where(line => !line.StartsWith('#')),
                warnings
            );
            warnings.ForEach(warning => warn?.Invoke($"{file.Name}: {warning}"));
            return method;
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>Reads a method's text. Messages call it by the name given.</summary>
    /// <exception cref="InputException">A key is unknown or a value impossible; the place gives its line.</exception>
    public static Method Parse(string text, string name = "method")
    {
        try
        {
            return text.Length > MostCharacters
                ? throw new InputException(
                    $"A method has at most {MostCharacters:N0} characters, so this is another kind of file."
                )
                : new MethodParser().Parse(text);
        }
        catch (InputException refusal)
        {
            throw refusal.In(name);
        }
    }

    /// <summary>The text that parses back to this method.</summary>
    public static string Write(Method method) => MethodWriter.Write(method);
}
