namespace RdfDedup.Formats.Links;

/// <summary>The groups that links connect.</summary>
internal static class LinkGroups
{
    /// <summary>
    /// Each group sorted, left resources first where there are two sources, and the groups in order of their first members.
    /// </summary>
    public static IEnumerable<string[]> Connect(IEnumerable<Link> links, bool twoSources)
    {
        var groupOf = new Dictionary<Member, List<Member>>();
        foreach (Link link in links)
        {
            (List<Member> left, List<Member> right) = (GroupOf(new Member(link.Left, false)), GroupOf(new Member(link.Right, twoSources)));
            if (left != right)
            {
                (List<Member> larger, List<Member> smaller) = left.Count < right.Count ? (right, left) : (left, right);
                larger.AddRange(smaller);
                smaller.ForEach(member => groupOf[member] = larger);
            }
        }

        return groupOf.Values.Distinct()
            .Select(group => group.OrderBy(m => m.IsRight).ThenBy(m => m.Id, StringComparer.Ordinal).Select(m => m.Id).ToArray())
            .OrderBy(group => group[0], StringComparer.Ordinal);

        List<Member> GroupOf(Member member) => groupOf.TryGetValue(member, out List<Member>? group) ? group : groupOf[member] = [member];
    }

    private readonly record struct Member(string Id, bool IsRight);
}
